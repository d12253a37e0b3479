#include "fuzz/fuzz.h"
#include "fuzz/import_promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, "input.flame", check_collection);
}
