"""Benchmarks and the long comparison with HiGHS. Run each as `python -m benches.NAME`."""
