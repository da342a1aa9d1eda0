// Two surveys of eight towns, with different sizes and strata, that share as many as they can.
#include <iostream>

#include <coord.hpp>

int main() try {
    const std::vector<double> people = {12, 30, 18, 40, 25, 9, 16, 50};
    const std::vector<double> shops = {20, 35, 10, 45, 15, 20, 25, 30};
    const coord::Labels region = {1, 1, 1, 1, 2, 2, 2, 2};

    coord::Problem problem(people.size(), 2);
    problem.set_inclusion(0, coord::inclusion_probabilities(people, 2, region));
    problem.set_strata(0, region);
    problem.set_inclusion(1, coord::inclusion_probabilities(shops, 3));
    problem.solve_method2();

    std::cout << "expected overlap " << problem.figure(coord::Figure::expected_overlap) << '\n';
    for (const coord::Flags &selected : problem.draw(2026)) {
        std::cout << "sample:";
        for (std::size_t town = 0; town < selected.size(); town++)
            if (selected[town])
                std::cout << ' ' << town;
        std::cout << '\n';
    }
} catch (const coord::Error &error) {
    std::cerr << "libcoord: " << error.what() << '\n';
    return 1;
}
