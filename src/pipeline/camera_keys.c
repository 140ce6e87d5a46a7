#include "pipeline/camera_keys.h"

#include "common/report.h"

bp_camera *camera_from_keys(const char *text)
{
    (void)fail("--camera=%s is not built yet", text);
    return NULL;
}

void bp_camera_free(bp_camera *camera)
{
    (void)camera;
}

int bp_camera_apply(bp_camera *camera, const bp_encoder *encoder, bp_field *field)
{
    return camera && encoder && field ? BP_OK : BP_ERROR_ARGUMENT;
}

int bp_camera_attach(bp_camera *camera, bp_bus *bus)
{
    return camera && bus ? BP_OK : BP_ERROR_ARGUMENT;
}

int bp_camera_load_eeprom(bp_camera *camera, const uint8_t *pairs, size_t count)
{
    return camera && (pairs || !count) ? BP_OK : BP_ERROR_ARGUMENT;
}
