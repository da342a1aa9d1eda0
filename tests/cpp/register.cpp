// The register and the estimates of coord.hpp, against figures worked by hand.
#include <filesystem>
#include <random>

#include "expect.hpp"

using Names = std::vector<std::string>;

static_assert(std::is_copy_constructible_v<Register> && std::is_copy_assignable_v<Register>);
static_assert(std::is_nothrow_move_constructible_v<Register>);
static_assert(!std::is_convertible_v<int, Register>);
static_assert(!std::is_copy_constructible_v<DrawnSample>);

namespace {

const Ids ids = {11, 12, 13, 14, 15, 16, 17, 18};

Problem survey(double pi) {
    Problem problem(8, 1);
    problem.set_ids(ids);
    problem.set_inclusion(0, Numbers(8, pi));
    return problem;
}

int shared(const Flags &a, const Flags &b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0);
}

void waves() {
    Register panel(2026);
    EXPECT(panel.histories() == 1024 && panel.surveys().empty() && panel.ids().empty());
    Problem wave = survey(.5);
    const Flags first = panel.draw("2025", wave);
    panel.relate(wave, {"2025"}, {}, .25);
    const Flags second = panel.draw("2026", wave);
    EXPECT(shared(first, second) == 3 && panel.sample("2026", ids) == second);
    EXPECT(near(panel.figure("2025", "2026", Figure::expected_overlap), 3));
    EXPECT(near(panel.unit_figure("2025", "2026", Figure::independent_overlap), Numbers(8, .25)));

    // Six units cannot avoid four among eight, so two are drawn against the relation. They are
    // reported although they go on in their panel, because the rest has the higher priority.
    Problem other = survey(.75);
    other.set_relation("2025", Goal::minimize, 7, 2.5);
    other.set_relation("2026", Goal::maximize);
    other.set_rotation("2026", .1);
    const Flags third = panel.draw("other", other);
    const std::vector<Relation> relations = panel.relations("other");
    EXPECT(relations.size() == 2 && relations[0].goal == Goal::minimize);
    EXPECT(relations[0].priority == 7 && relations[0].weight == 2.5);
    EXPECT(relations[1].survey == 1 && relations[1].share == .1);
    int forced = 0;
    for (const Exception &exception : panel.exceptions("other"))
        forced += exception.breach == Breach::not_avoided && exception.cause == Cause::probability &&
                  exception.survey == 0 && first[exception.unit] && third[exception.unit];
    EXPECT(forced == 2);

    const Burden burden = panel.burden();
    EXPECT(near(burden.expected, Numbers(8, 1.75)));
    EXPECT(int(burden.drawn[5]) == first[5] + second[5] + third[5]);
    EXPECT(panel.surveys() == Names{"2025", "2026", "other"} && panel.ids() == ids);
    EXPECT(panel.origin("other") == Origin::drawn && panel.release("other") == version());
    EXPECT_ERROR(invalid_argument, "already", panel.draw("2026", wave));
}

void texts_and_columns() {
    Problem towns(3, 1);
    towns.set_text_ids({"Visby", "17", "Umeå"});
    towns.set_inclusion(0, {1, .5, .5});
    towns.set_strata(0, {5, 2, 2});
    towns.set_order(0, {1, 3, 2});
    towns.set_stratum_names({5, 2}, {"island", "mainland"});
    towns.set_note("a note");
    Register r(1, 16);
    const Flags drawn = r.draw("towns", towns);
    r.draw("numbers", survey(.5));
    EXPECT(r.units() == 10 && r.text_ids()[0] == "17" && r.text_ids()[2] == "Visby");
    EXPECT(r.text_sample("towns", {"Umeå", "Lund"}) == Flags{drawn[2], 0});
    EXPECT(r.selected("towns")[0] == drawn[1] && r.inclusion("towns")[2] == 1);
    EXPECT(r.stratum_names("towns").at(std::size_t(r.strata("towns")[2])) == "island");
    EXPECT(r.ranks("towns") == Labels{2, 1, 0, -1, -1, -1, -1, -1, -1, -1});
    EXPECT(r.note("towns") == "a note" && r.note("numbers").empty());
    EXPECT_ERROR(unsupported, "is text", r.ids());
    EXPECT_ERROR(invalid_argument, "NUL", towns.set_text_ids({"a", "b", std::string("c\0d", 3)}));
    EXPECT_ERROR(invalid_argument, "names has 1", towns.set_stratum_names({5, 2}, {"island"}));
}

void adoption() {
    const Flags sample = {0, 0, 0, 0, 1, 0, 0, 1};
    const Numbers numbers = {.9, .8, .7, .6, .45, .2, .1, .3};
    Register r(1, 3);
    Problem old = survey(.25);
    EXPECT_ERROR(invalid_argument, "how it was drawn", r.adopt("scheme", old, sample));
    old.set_scheme(0, Scheme::simple_random);
    r.adopt("scheme", old, sample);
    EXPECT_ERROR(invalid_argument, "", r.adopt_numbers("n", old, numbers, .5, Direction::up, sample));
    EXPECT_ERROR(invalid_argument, "numbers has 1",
                 r.adopt_numbers("n", old, {.5}, .5, Direction::down, sample));
    r.adopt_numbers("numbers", old, numbers, .5, Direction::down, sample);
    r.relate(old, {"numbers"});
    old.set_strata(0, Labels(8, 7));
    old.set_stratum_intervals({7}, {2.5});
    r.adopt_numbers("next", old, numbers, .5, Direction::down, sample);
    EXPECT(r.previous("next") == "numbers" && r.previous("numbers").empty() && r.seed() == 1);
    EXPECT(r.waves("next") == Labels({0, 0, 0, 0, 2, 0, 0, 2}));
    EXPECT(r.intervals("next") == Numbers(8, 2.5) && r.intervals("numbers") == Numbers(8, -1));
    old.set_samples(0, {{0, 1}, {2, 3}});
    r.adopt_reruns("reruns", old, sample);
    EXPECT(last_warning().find("histories") != std::string::npos);
    EXPECT(r.origin("scheme") == Origin::scheme && r.origin("numbers") == Origin::numbers);
    EXPECT(r.origin("reruns") == Origin::reruns && r.scheme("numbers") == Scheme::simple_random);
    EXPECT(r.selected("reruns") == sample);
}

void storage_and_ownership() {
    Register r(1, 16);
    Problem wave = survey(.5);
    r.draw("first", wave);
    const Register::Bytes saved = r.save();
    Register::Bytes parts = r.save_part(0);
    for (std::uint8_t byte : r.save_part(1))
        parts.push_back(byte);
    EXPECT(parts == saved);
    parts.pop_back();
    EXPECT_ERROR(invalid_argument, "cut short", Register::load(parts));

    Register copy = r, loaded = Register::load(saved);
    EXPECT(copy.draw("second", wave) == loaded.draw("second", wave) && r.save() == saved);
    copy.check_replaces(r);
    EXPECT_ERROR(invalid_argument, "second", r.check_replaces(copy));
    copy.withdraw("second");
    loaded.shed("first");
    EXPECT(copy.surveys() == r.surveys() && copy.save_part(1) == r.save_part(1));
    EXPECT(loaded.is_shed("first") && !copy.is_shed("first"));
    copy = loaded;
    const Register moved = std::move(loaded);
    EXPECT(copy.save() == moved.save());
    EXPECT_ERROR(invalid_argument, "NULL", loaded.save());

    wave.set_progress([](double) -> bool { throw Error(Status::internal, "from the callback"); });
    EXPECT_ERROR(internal, "from the callback", r.draw("second", wave));
    EXPECT(r.save() == saved);
}

void files() {
    const std::string path = (std::filesystem::temp_directory_path() /
                              ("coord-" + std::to_string(std::random_device()()))).string();
    EXPECT_ERROR(file, "no such file", Register::read(path));
    Register empty(1, 16), r = empty;
    r.draw("first", survey(.5));
    r.draw("second", survey(.5));
    r.write(path);
    EXPECT(Register::read(path).save() == r.save() && r.births("second") + r.deaths("second") == 0);
    EXPECT(Register::open(path).save() == r.save());
    EXPECT_ERROR(invalid_argument, "lacks", empty.write(path));
    {
        coord::Turn turn(path);
        Register mine = Register::open(path);
        mine.draw("third", survey(.5));
        turn.write(mine);
        EXPECT_ERROR(invalid_argument, "has ended", turn.overwrite(mine));
    }
    EXPECT(Register::check(path).surveys().size() == 3);
    std::filesystem::resize_file(path, r.save().size() + 1);
    EXPECT_ERROR(invalid_argument, "cut short", Register::check(path));
    EXPECT(Register::salvage(path).surveys() == r.surveys());
    empty.overwrite(path);
    EXPECT(Register::read(path).surveys().empty() && std::filesystem::remove(path));
}

// One simple random sample of 4 from 8, kept whole. Its values are 1 to 4 and then double, so the
// change is 8 × 2.5, with the variance 8² × (1 − 1/2) × (5/3) / 4 of the level before.
void estimates() {
    const auto values_in = [](const Flags &sample) {
        Values values{Numbers(8, NAN), Numbers(8, NAN)};
        for (std::size_t k = 0, seen = 0; k < 8; k++)
            if (sample[k]) {
                values.before[k] = double(++seen);
                values.after[k] = 2 * values.before[k];
            }
        return values;
    };
    const auto is_right = [](const Change &c) {
        const double se = std::sqrt(40. / 3);
        return near({c.change, c.se, c.before, c.before_se, c.after, c.after_se, c.independent_se},
                    {20, se, 20, se, 40, 2 * se, std::sqrt(5.) * se}) &&
               near(c.degrees_of_freedom, 3);
    };
    const Numbers half(8, .5);
    Problem both(8, 2);
    both.set_inclusion(0, half);
    both.set_inclusion(1, half);
    both.solve_method2();
    const Flags sample = both.draw(1)[0];
    Values values = values_in(sample);
    EXPECT(is_right(both.estimate_change(0, 1, sample, sample, values)));
    EXPECT(is_right(both.estimator({0, 1}, {sample, sample}).estimate_change(0, 1, values)));
    EXPECT_ERROR(invalid_argument, "second has 1", both.estimate_change(0, 1, sample, {1}, values));

    DrawnSample first(sample, half), second(sample, half, Labels(8, 3));
    first.set_scheme(Scheme::simple_random);
    second.set_sizes({3}, {4});
    second.set_rules(std::vector<Rule>(8, Rule::optimal));
    EXPECT(is_right(first.estimate_change(second, both.pair_overlap(0, 1), values)));
    DrawnSample kept(sample, half);
    kept.set_in_register();
    EXPECT(std::isnan(kept.estimate_change(kept, half, values).se));
    EXPECT(collapse_strata({1, 5, 1})[0] == collapse_strata({1, 5, 1})[2]);

    Register r(1);
    Problem wave = survey(.5);
    values = values_in(r.draw("first", wave));
    r.relate(wave, {"first"});
    r.draw("second", wave);
    EXPECT(is_right(r.estimate_change("first", "second", values)));
    const Estimator estimator = r.estimator({"first", "second"});
    EXPECT(is_right(estimator.estimate_change(0, 1, values)));
    const ReplicateWeights found = estimator.replicate_weights();
    EXPECT(found.weights.size() == 8 * 200 && near({found.scale}, {.125}));
    EXPECT(found.at(3, 199) == found.at(7, 199) && found.at(3, 199) > 0);
    EXPECT_ERROR(too_large, "replicates", estimator.replicate_weights(1000000000000));
    EXPECT_ERROR(invalid_argument, "twice", r.estimator({"first", "first"}));
    values.before_denominator = values.after_denominator = Numbers(8, 1);
    values.measure = Measure::relative;
    const Change means = r.estimate_change("first", "second", values);
    EXPECT(near({means.before, means.after, means.change}, {2.5, 5, 1}));
    values.after.pop_back();
    EXPECT_ERROR(invalid_argument, "after has 7", r.estimate_change("first", "second", values));
}

} // namespace

int main() {
    waves();
    texts_and_columns();
    adoption();
    storage_and_ownership();
    files();
    estimates();
    std::cout << "coord.hpp, the register: ok\n";
}
