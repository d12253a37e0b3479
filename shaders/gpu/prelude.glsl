#version 300 es
// Starts every shader. The default precisions lose data, on llvmpipe too.
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
precision highp sampler2DArray;
