// Hands chaos.frag its first numbers. llvmpipe loads a fragment's uniforms lane by lane, at a
// greater cost than all the arithmetic, but a flat input only once.
uniform vec4 numbers[4 + MORE_NUMBERS];

flat out vec4 inputs[4 + MORE_INPUTS];

void main() {
    for (int i = 0; i < 4 + MORE_INPUTS; i++)
        inputs[i] = numbers[i];
    gl_Position = vec4(float(gl_VertexID & 1) * 4.0 - 1.0, float(gl_VertexID & 2) * 2.0 - 1.0, 0.0, 1.0);
}
