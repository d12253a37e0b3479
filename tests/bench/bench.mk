# `make bench` takes about ten minutes. SECTIONS="film accuracy" runs only those.
.PHONY: bench

$(OUT)/bench/timer: $(OUT)/obj/tests/bench/timer.o $(LIBRARY)
	@mkdir -p $(@D)
	$(LINK)

bench: $(PROGRAM) $(OUT)/bench/timer
	@ESCAPEMENT_OUT=$(abspath $(OUT)) $(PYTHON) -B tests/bench/bench.py $(SECTIONS)

-include $(OUT)/obj/tests/bench/timer.d
