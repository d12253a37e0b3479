# `make bench` takes about 40 minutes. SECTIONS="film accuracy" runs only those.
.PHONY: bench

$(OUT)/bench/%: $(OUT)/obj/tests/bench/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

bench: $(PROGRAM) $(OUT)/bench/timer $(OUT)/bench/exact
	@ESCAPEMENT_OUT=$(abspath $(OUT)) PYTHONPATH=tests/cli/helpers $(PYTHON) -B tests/bench/bench.py $(SECTIONS)


