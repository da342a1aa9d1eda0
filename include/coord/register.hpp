// Surveys drawn one after another. Include coord.hpp, not this.

#ifndef COORD_REGISTER_HPP
#define COORD_REGISTER_HPP

#include <memory>
#include <string>
#include <vector>

#include "problem.hpp"

namespace coord {

enum class Direction : std::int32_t { up = 1, down = -1 };

enum class Origin : std::int32_t {
    drawn = COORD_ORIGIN_DRAWN,
    scheme = COORD_ORIGIN_SCHEME,
    numbers = COORD_ORIGIN_NUMBERS,
    reruns = COORD_ORIGIN_RERUNS,
};

enum class Breach : std::int32_t {
    not_avoided = COORD_BREACH_NOT_AVOIDED,
    overstayed = COORD_BREACH_OVERSTAYED,
};

enum class Cause : std::int32_t {
    probability = COORD_CAUSE_PROBABILITY,
    relation = COORD_CAUSE_RELATION,
    size = COORD_CAUSE_SIZE,
};

// What a survey wanted of the earlier one at this position in Register::surveys.
struct Relation {
    std::uint32_t survey;
    Goal goal;
    std::int32_t priority;
    double weight, share;
};

// A sampled unit that went against a relation, by its position in Register::ids.
struct Exception {
    std::uint32_t unit, survey;
    Breach breach;
    Cause cause;
};

// For each of a register's units, the number of samples that it is in and the sum of its probabilities.
struct Burden {
    std::vector<std::uint32_t> drawn;
    std::vector<double> expected;
};

// Owns a coord_register. A copy shares the surveys so far, so it costs little. Calls on one that was
// moved from throw. Many threads may call the const functions at once.
class Register {
public:
    using Name = const std::string &;
    using Names = std::vector<std::string>;
    using Bytes = std::vector<std::uint8_t>;

    // 0 histories stands for the default.
    explicit Register(std::uint64_t seed, std::size_t histories = 0)
        : Register(make(coord_register_new, seed, histories)) {}
    Register(const Register &other) : Register(make(coord_register_copy, other.register_.get())) {}
    Register(Register &&) noexcept = default;
    Register &operator=(const Register &other) { return *this = Register(other); }
    Register &operator=(Register &&) noexcept = default;

    void relate(Problem &survey, const Names &keep, const Names &avoid = {},
                double rotate = 0) const {
        call(coord_register_relate, survey.handle_.get(), detail::texts(keep).data(), keep.size(),
             detail::texts(avoid).data(), avoid.size(), rotate);
    }
    // Gives a 0 or 1 for each of the survey's rows.
    Flags draw(Name name, const Problem &survey) {
        return fetch<std::uint8_t>(survey.units(), coord_register_draw, name, survey.handle_.get());
    }
    void adopt(Name name, const Problem &survey, const Flags &sample) {
        call(coord_register_adopt, detail::text(name), survey.handle_.get(), sample.data(),
             sample.size());
    }
    void adopt_numbers(Name name, const Problem &survey, const std::vector<double> &numbers,
                       double start, Direction direction, const Flags &sample) {
        call(coord_register_adopt_numbers, detail::text(name), survey.handle_.get(),
             detail::exactly("numbers", numbers, survey.units()), start, detail::code(direction),
             sample.data(), sample.size());
    }
    void adopt_reruns(Name name, const Problem &survey, const Flags &sample) {
        call(coord_register_adopt_reruns, detail::text(name), survey.handle_.get(), sample.data(),
             sample.size());
    }
    void withdraw(Name name) { call(coord_register_withdraw, detail::text(name)); }
    void shed(Name name) { call(coord_register_shed, detail::text(name)); }

    std::size_t histories() const { return fact("", COORD_FACT_HISTORIES); }
    std::uint64_t seed() const { return std::stoull(strings("", COORD_TEXT_SEED).front()); }
    std::size_t units() const { return fact("", COORD_FACT_UNITS); }
    Names surveys() const { return strings("", COORD_TEXT_SURVEYS); }
    Ids ids() const {
        return detail::fetch<std::int64_t>(units(), coord_register_get_ids, register_.get());
    }
    Names text_ids() const { return strings("", COORD_TEXT_IDS); }

    Flags sample(Name name, const Ids &ids) const {
        return fetch<std::uint8_t>(ids.size(), coord_register_get_sample, name, ids.data());
    }
    Flags text_sample(Name name, const Names &ids) const {
        return fetch<std::uint8_t>(ids.size(), coord_register_get_text_sample, name,
                                   detail::texts(ids).data());
    }
    Origin origin(Name name) const { return static_cast<Origin>(fact(name, COORD_FACT_ORIGIN)); }
    Scheme scheme(Name name) const { return static_cast<Scheme>(fact(name, COORD_FACT_SCHEME)); }
    bool is_shed(Name name) const { return fact(name, COORD_FACT_SHED) == 1; }
    std::string release(Name name) const { return strings(name, COORD_TEXT_RELEASE).front(); }
    std::string note(Name name) const { return strings(name, COORD_TEXT_NOTE).front(); }
    // The wave that a survey goes on from, or an empty name.
    std::string previous(Name name) const {
        const Names waves = strings(name, COORD_TEXT_PREVIOUS);
        return waves.empty() ? "" : waves.front();
    }
    Names stratum_names(Name name) const { return strings(name, COORD_TEXT_STRATA); }

    // Since the previous wave or, without one, the survey before it.
    std::size_t births(Name name) const { return fact(name, COORD_FACT_BIRTHS); }
    std::size_t deaths(Name name) const { return fact(name, COORD_FACT_DEATHS); }

    // These have an entry for each of ids(). A stratum, rank or interval is -1 where there is none.
    Flags selected(Name name) const { return column<std::uint8_t>(name, COORD_COLUMN_SELECTED); }
    std::vector<double> inclusion(Name name) const {
        return column<double>(name, COORD_COLUMN_INCLUSION);
    }
    Labels strata(Name name) const { return column<std::int64_t>(name, COORD_COLUMN_STRATUM); }
    Labels ranks(Name name) const { return column<std::int64_t>(name, COORD_COLUMN_RANK); }
    Labels waves(Name name) const { return column<std::int64_t>(name, COORD_COLUMN_WAVE); }
    std::vector<double> intervals(Name name) const {
        return column<double>(name, COORD_COLUMN_INTERVAL);
    }
    std::vector<double> unit_figure(Name first, Name second, Figure which) const {
        return fetch<double>(units(), coord_register_get_unit_figure, first, detail::text(second),
                             detail::code(which));
    }
    Burden burden() const {
        Burden all{std::vector<std::uint32_t>(units()), std::vector<double>(units())};
        call(coord_register_get_burden, all.drawn.data(), all.expected.data(), units());
        return all;
    }

    double figure(Name first, Name second, Figure which) const {
        double value = 0;
        call(coord_register_get_figure, detail::text(first), detail::text(second),
             detail::code(which), &value);
        return value;
    }
    std::vector<Relation> relations(Name name) const {
        const std::size_t count = fact(name, COORD_FACT_RELATIONS);
        std::vector<std::uint32_t> earlier(count);
        std::vector<std::int32_t> goals(count), priorities(count);
        std::vector<double> weights(count), shares(count);
        call(coord_register_get_relations, name.c_str(), earlier.data(), goals.data(),
             priorities.data(), weights.data(), shares.data(), count);
        std::vector<Relation> all(count);
        for (std::size_t i = 0; i < count; i++)
            all[i] = {earlier[i], static_cast<Goal>(goals[i]), priorities[i], weights[i], shares[i]};
        return all;
    }
    std::vector<Exception> exceptions(Name name) const {
        const std::size_t count = fact(name, COORD_FACT_EXCEPTIONS);
        std::vector<std::uint32_t> unit(count), earlier(count);
        std::vector<std::int32_t> breach(count), cause(count);
        call(coord_register_get_exceptions, name.c_str(), unit.data(), earlier.data(),
             breach.data(), cause.data(), count);
        std::vector<Exception> all(count);
        for (std::size_t i = 0; i < count; i++)
            all[i] = {unit[i], earlier[i], static_cast<Breach>(breach[i]),
                      static_cast<Cause>(cause[i])};
        return all;
    }
    // The values come in the order of ids().
    Change estimate_change(Name from, Name to, const Values &values) const {
        return detail::estimate(values, coord_register_estimate_change, register_.get(),
                                detail::text(from), detail::text(to));
    }
    Estimator estimator(const Names &surveys) const {
        Flags all;
        for (const std::string &name : surveys) {
            const Flags sample = selected(name);
            all.insert(all.end(), sample.begin(), sample.end());
        }
        return Estimator(all, coord_register_new_estimator, register_.get(),
                         detail::texts(surveys).data(), surveys.size());
    }

    Bytes save() const {
        std::size_t size = 0;
        call(coord_register_size, &size);
        return detail::fetch<std::uint8_t>(size, coord_register_save, register_.get());
    }
    Bytes save_part(std::size_t part) const {
        return sized<std::uint8_t>(coord_register_save_part, part);
    }
    static Register load(const Bytes &bytes) {
        return Register(make(coord_register_load, bytes.data(), bytes.size()));
    }
    void check_replaces(const Register &older) const {
        call(coord_register_check_replaces, older.register_.get());
    }

    // On Windows a path is in UTF-8.
    static Register read(Name path) {
        return Register(make(coord_register_read, detail::text(path), nullptr, nullptr));
    }
    // Leaves each survey in the file until it is needed.
    static Register open(Name path) {
        return Register(make(coord_register_open, detail::text(path), nullptr, nullptr));
    }
    // The same, after checking every byte of the file.
    static Register check(Name path) {
        return Register(make(coord_register_check, detail::text(path), nullptr, nullptr));
    }
    // The surveys of a damaged file, up to the first that is not whole.
    static Register salvage(Name path) {
        return Register(make(coord_register_salvage, detail::text(path), nullptr, nullptr));
    }
    void write(Name path) const { call(coord_register_write, detail::text(path), nullptr, nullptr); }
    void overwrite(Name path) const {
        call(coord_register_overwrite, detail::text(path), nullptr, nullptr);
    }

private:
    friend class Job;
    friend class Turn;

    struct Free {
        void operator()(coord_register *r) const noexcept { coord_register_free(r); }
    };
    using Owner = std::unique_ptr<coord_register, Free>;

    explicit Register(Owner owner) noexcept : register_(std::move(owner)) {}

    template <class Function, class... Arguments>
    static Owner make(Function function, Arguments... arguments) {
        coord_register *made = nullptr;
        detail::check(function(arguments..., &made));
        return Owner(made);
    }

    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        detail::check(function(register_.get(), arguments...));
    }

    template <class T, class Function, class... Arguments>
    std::vector<T> fetch(std::size_t length, Function function, Name name,
                         Arguments... arguments) const {
        return detail::fetch<T>(length, function, register_.get(), detail::text(name), arguments...);
    }

    // Calls a function that tells the length of its result when it gets no buffer.
    template <class T, class Function, class... Arguments>
    std::vector<T> sized(Function function, Arguments... arguments) const {
        std::size_t length = 0;
        call(function, arguments..., nullptr, length, &length);
        std::vector<T> values(length);
        call(function, arguments..., values.data(), length, &length);
        return values;
    }

    std::size_t fact(Name name, std::int32_t which) const {
        std::size_t value = 0;
        call(coord_register_get_fact, detail::text(name), which, &value);
        return value;
    }

    Names strings(Name name, std::int32_t which) const {
        const std::vector<char> bytes = sized<char>(coord_register_get_text, detail::text(name), which);
        Names all;
        for (std::size_t start = 0; start < bytes.size(); start += all.back().size() + 1)
            all.emplace_back(&bytes[start]);
        return all;
    }

    template <class T> std::vector<T> column(Name name, std::int32_t which) const {
        std::vector<T> all;
        for (double value : fetch<double>(units(), coord_register_get_column, name, which))
            all.push_back(static_cast<T>(value));
        return all;
    }

    Owner register_;
};

// One job's turn at a register's file. Other writers wait until it is written or destroyed.
class Turn {
public:
    explicit Turn(const std::string &path) {
        coord_turn *made = nullptr;
        detail::check(coord_turn_wait(detail::text(path), nullptr, nullptr, &made));
        turn_.reset(made);
    }

    void write(const Register &r) { end(r, 0); }
    void overwrite(const Register &r) { end(r, 1); }

private:
    struct Free {
        void operator()(coord_turn *turn) const noexcept { coord_turn_free(turn); }
    };

    void end(const Register &r, std::int32_t overwrite) {
        detail::check(coord_turn_write(turn_.get(), r.register_.get(), overwrite, nullptr, nullptr));
    }

    std::unique_ptr<coord_turn, Free> turn_;
};

} // namespace coord

#endif
