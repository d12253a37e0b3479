#include "support/check.h"

#include "base/process/cgroup.h"
#include "job/workers/worker_count.h"

static void a_cgroup_has_the_tightest_limits_above_it(void **state) {
    (void)state;
    const CgroupLimits second = cgroup_limits("tests/fixtures/cgroups/v2");
    assert_near(second.cores, 2.5, 0);
    assert_near(second.memory, 4e9, 0);
    // A container sees its group's name, but has that group at the root of the mount.
    const CgroupLimits first = cgroup_limits("tests/fixtures/cgroups/v1");
    assert_near(first.cores, 3, 0);
    assert_near(first.memory, 2e9, 0);
    const CgroupLimits none = cgroup_limits("tests/fixtures/cgroups");
    assert_true(isinf(none.cores) && isinf(none.memory));
}

static int count_for(Machine machine, int width, int height, int frames) {
    const OutputFormat format = {.params = {.width = width, .height = height},
                                 .kind = FORMAT_IMAGE};
    const Workload load = workload_of(&format, frames);
    return worker_count_auto(&machine, &load);
}

static void auto_goes_by_cores_memory_devices_and_work(void **state) {
    (void)state;
    const Machine box = {.cores = 64, .memory = 256e9, .devices = 1, .software = true};
    assert_int_equal(count_for(box, 1280, 720, 10000), 64);
    assert_int_equal(count_for(box, 1280, 720, 5), 1);
    const Workload film = workload_of(
        &(OutputFormat){.params = {.width = 64, .height = 48}, .kind = FORMAT_FILM}, 100000);
    assert_int_equal(worker_count_auto(&box, &film), 32);
    assert_int_equal(count_for(box, 7680, 4320, 3), 3);
    assert_near(count_for((Machine){64, 8e9, 1, true}, 1280, 720, 10000), 12, 4);
    assert_int_equal(count_for((Machine){64, 1e9, 1, true}, 3840, 2160, 10000), 1);
    assert_int_equal(count_for((Machine){64, 256e9, 1, false}, 1280, 720, 10000), 16);
    assert_int_equal(count_for((Machine){64, 256e9, 2, false}, 1280, 720, 10000), 32);
    assert_near(count_for((Machine){64, 256e9, 1, false}, 3840, 2160, 10000), 3, 1);
    assert_int_equal(count_for((Machine){2, 256e9, 4, false}, 1280, 720, 10000), 4);
}

static void parts_share_every_worker_and_device(void **state) {
    (void)state;
    const WorkerCount whole = {7, 7, {{"0"}, {"1"}, {"2"}}, 3};
    int uses[3] = {0};
    for (int i = 0; i < 2; i++) {
        const WorkerCount part = worker_count_part(&whole, i, 2);
        for (int worker = 0; worker < part.count; worker++)
            uses[*worker_count_device(&part, worker) - '0']++;
    }
    assert_memory_equal(uses, ((int[]){3, 2, 2}), sizeof uses);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cgroup_has_the_tightest_limits_above_it),
        cmocka_unit_test(auto_goes_by_cores_memory_devices_and_work),
        cmocka_unit_test(parts_share_every_worker_and_device),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
