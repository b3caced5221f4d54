"""topdown beside clingo and plain Prolog. `./dev bench --help` lists the options."""
