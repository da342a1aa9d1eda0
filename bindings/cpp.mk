# The tests of coord.hpp, and its example.

.PHONY: test-cpp

test-calls: test-cpp

COMPILE_CPP = $(CXX) -std=c++17 $(CXXFLAGS) $(WARNINGS) -Wshadow -Wconversion -Iinclude

test-cpp: library
	@$(REQUIRE) $(firstword $(CXX))=g++ valgrind=valgrind
	@mkdir -p $(BUILD)
	$(COMPILE_CPP) examples/two_surveys.cpp -o $(BUILD)/two_surveys $(LINK_COORD)
	$(BUILD)/two_surveys
	$(COMPILE_CPP) tests/cpp/wrapper.cpp -o $(BUILD)/wrapper $(LINK_COORD)
	valgrind -q --error-exitcode=1 --leak-check=full $(BUILD)/wrapper
	$(COMPILE_CPP) tests/cpp/register.cpp -o $(BUILD)/register_wrapper $(LINK_COORD)
	valgrind -q --error-exitcode=1 --leak-check=full $(BUILD)/register_wrapper
	$(COMPILE_CPP) tests/cpp/tables.cpp -o $(BUILD)/tables_wrapper $(LINK_COORD)
	valgrind -q --error-exitcode=1 --leak-check=full $(BUILD)/tables_wrapper
