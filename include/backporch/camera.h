/* The signal processing of a monochrome CCD camera, after the Sony CXD3152AR. */
#ifndef BACKPORCH_CAMERA_H
#define BACKPORCH_CAMERA_H

#include <backporch/bus.h>
#include <backporch/encoder.h>

/* A camera's settings, and what it remembers from field to field. */
typedef struct bp_camera bp_camera;

/* Frees a camera, which may be NULL. */
BP_API void bp_camera_free(bp_camera *camera);

/* Takes the field's picture as the sensor's image, and replaces it with the camera's. */
BP_API int bp_camera_apply(bp_camera *camera, const bp_encoder *encoder, bp_field *field);

/* Puts the camera's chip on a bus. */
BP_API int bp_camera_attach(bp_camera *camera, bp_bus *bus);

#endif
