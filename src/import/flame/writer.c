// Which program wrote a flame.
#include <string.h>

#include "base/memory.h"
#include "import/flame/flame.h"

typedef struct {
    const char *text;
    FlameWriter writer;
} WriterSign;

// Parts of `version`, in any letter case. FLAM3H writes for Fractorium, and Fr0st draws with flam3.
static const WriterSign VERSIONS[] = {
    {"JWildfire", WRITER_JWILDFIRE}, {"Apophysis 2", WRITER_APOPHYSIS_2},
    {"Apophysis", WRITER_APOPHYSIS}, {"Apo7X", WRITER_APOPHYSIS},
    {"EMBER-", WRITER_FRACTORIUM},   {"Fractorium", WRITER_FRACTORIUM},
    {"FLAM3H", WRITER_FRACTORIUM},   {"FLAM3", WRITER_FLAM3},
    {"Fr0st", WRITER_FLAM3},
};

// Attributes that give a writer away. The later programs write some of Apophysis's too.
static const WriterSign ATTRIBUTES[] = {
    {"filter_kernel", WRITER_JWILDFIRE},   {"cam_zoom", WRITER_JWILDFIRE},
    {"sub_batch_size", WRITER_FRACTORIUM}, {"new_linear", WRITER_APOPHYSIS},
    {"enable_de", WRITER_APOPHYSIS},       {"plugins", WRITER_APOPHYSIS},
};

FlameWriter flame_find_writer(XmlElement element) {
    const char *version = element_text(element, "version");
    for (int i = 0; version && i < COUNT_OF(VERSIONS); i++)
        if (strcasestr(version, VERSIONS[i].text))
            return VERSIONS[i].writer;
    for (int i = 0; i < COUNT_OF(ATTRIBUTES); i++)
        if (element_text(element, ATTRIBUTES[i].text))
            return ATTRIBUTES[i].writer;
    return WRITER_FLAM3;
}
