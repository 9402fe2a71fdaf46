# Fibonacci hashing: the multiplier is 2⁶⁴ divided by the golden ratio. The high bits are the good ones.
cdef inline unsigned long long scrambled(unsigned long long key) noexcept nogil:
    return key * 0x9E3779B97F4A7C15ULL
