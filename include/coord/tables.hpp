// Frames with named columns, and described surveys. Include coord.hpp, not this.

#ifndef COORD_TABLES_HPP
#define COORD_TABLES_HPP

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "register.hpp"

namespace coord {

// Owns a coord_table. NaN is a missing number, and "" is missing text.
class Table {
public:
    Table() : Table(coord_table_new) {}

    // These two add to the end of a column, which they make if the table lacks it.
    Table &add_numbers(const std::string &name, const std::vector<double> &values) {
        call(coord_table_add_numbers, detail::text(name), values.data(), values.size());
        return *this;
    }
    Table &add_texts(const std::string &name, const std::vector<std::string> &values) {
        call(coord_table_add_texts, detail::text(name), detail::texts(values).data(), values.size());
        return *this;
    }

    std::size_t rows() const { return size().first; }
    std::vector<std::string> names() const {
        std::vector<std::string> all;
        for (std::size_t column = 0, count = size().second; column < count; column++)
            all.emplace_back(describe(column).first);
        return all;
    }
    bool is_text(const std::string &name) const { return describe(find(name)).second; }
    std::vector<double> numbers(const std::string &name) const {
        return detail::fetch<double>(rows(), coord_table_get_numbers, table_.get(), find(name));
    }
    std::vector<std::string> texts(const std::string &name) const {
        const auto lent =
            detail::fetch<const char *>(rows(), coord_table_get_texts, table_.get(), find(name));
        return {lent.begin(), lent.end()};
    }

private:
    friend class Job;

    struct Free {
        void operator()(coord_table *table) const noexcept { coord_table_free(table); }
    };

    template <class... Given, class... Arguments>
    explicit Table(coord_status (*make)(Given...), Arguments... arguments) {
        coord_table *made = nullptr;
        detail::check(make(arguments..., &made));
        table_.reset(made);
    }

    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        detail::check(function(table_.get(), arguments...));
    }

    std::pair<std::size_t, std::size_t> size() const {
        std::pair<std::size_t, std::size_t> found;
        call(coord_table_get_size, &found.first, &found.second);
        return found;
    }

    std::size_t find(const std::string &name) const {
        std::size_t column = 0;
        call(coord_table_find_column, detail::text(name), &column);
        return column;
    }

    std::pair<const char *, std::int32_t> describe(std::size_t column) const {
        std::pair<const char *, std::int32_t> found;
        call(coord_table_get_column, column, &found.first, &found.second);
        return found;
    }

    std::unique_ptr<coord_table, Free> table_;
};

// Owns a coord_job. docs/tables.md lists its options, its verbs and its tables.
class Job {
public:
    Job() {
        coord_job *made = nullptr;
        detail::check(coord_job_new(&made));
        job_.reset(made);
    }

    Job &set(const std::string &option, const std::string &value) {
        return call(coord_job_set_text, detail::text(option), detail::text(value));
    }
    Job &set(const std::string &option, double value) {
        return call(coord_job_set_number, detail::text(option), value);
    }
    Job &set(const std::string &option, const Table &value) {
        return call(coord_job_set_table, detail::text(option), value.table_.get());
    }
    // As Problem::set_progress.
    Job &set_progress(std::function<bool(double)> stop) {
        auto kept = stop ? std::make_unique<detail::Stop>(std::move(stop)) : nullptr;
        call(coord_job_set_progress, kept ? &detail::report_progress : nullptr, kept.get());
        stop_ = std::move(kept);
        return *this;
    }

    // Uses and keeps the same plan as `other`, so that neither solves what the other has.
    Job &share_plan(const Job &other) { return call(coord_job_share_plan, other.job_.get()); }

    Job &run(const std::string &verb) { return call(coord_job_run, detail::text(verb), nullptr); }
    Job &run(const std::string &verb, Register &on) {
        // To C, no register means a draw outside one, so one that was moved from must throw here.
        on.histories();
        return call(coord_job_run, detail::text(verb), on.register_.get());
    }
    Table table(const std::string &name) const {
        return Table(coord_job_get_table, job_.get(), detail::text(name));
    }

private:
    struct Free {
        void operator()(coord_job *job) const noexcept { coord_job_free(job); }
    };

    template <class Function, class... Arguments> Job &call(Function function, Arguments... arguments) {
        detail::check(function(job_.get(), arguments...));
        return *this;
    }

    std::unique_ptr<detail::Stop> stop_;
    std::unique_ptr<coord_job, Free> job_;
};

} // namespace coord

#endif
