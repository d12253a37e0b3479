// Four samples of an index field; src/field/address.h has the format. A share is a time, as a part
// of the ceiling.
vec4 address_pack(float address, vec4 shares) {
    ivec4 ticks = ivec4(clamp(shares, 0.0, 1.0) * float(ADDRESS_TICKS));
    int rest = ADDRESS_BASE + ADDRESS_COUNT - 1 - int(address + 0.5);
    return intBitsToFloat(ticks * ADDRESS_COUNT + rest);
}

void address_unpack(vec4 samples, out vec4 addresses, out vec4 shares) {
    ivec4 codes = max(floatBitsToInt(samples) - ADDRESS_BASE, ADDRESS_COUNT - 1);
    addresses = vec4(~codes & ADDRESS_COUNT - 1);
    shares = vec4(codes & -ADDRESS_COUNT) * (1.0 / float(ADDRESS_COUNT * ADDRESS_TICKS));
}
