#include "fuzz/fuzz.h"
#include "fuzz/scene_promises.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_text(data, size, SCENE_SEEDS "input.yaml", check_scene_text);
}
