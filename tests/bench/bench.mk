# `make bench` takes about half an hour. SECTIONS="film accuracy" runs only those.
.PHONY: bench

$(OUT)/bench/%: $(OUT)/obj/tests/bench/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

bench: $(PROGRAM) $(OUT)/bench/timer $(OUT)/bench/exact
	@ESCAPEMENT_OUT=$(abspath $(OUT)) $(PYTHON) -B tests/bench/bench.py $(SECTIONS)


