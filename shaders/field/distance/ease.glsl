// Turns distances in pixels into the field's values.
uniform float pixel; // in scene units

// The gaps between the points are no part of the attractor's shape.
#define EASED(d) (pixel * (d) * smoothstep(POINT_GAP, 1.0, d))
