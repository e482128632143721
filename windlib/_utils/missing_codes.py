"""The numbers that files write for a missing value. Each may also have a minus sign."""

#: A record's values are judged by these alone, since 0 is a calm and 888 tenths may be a gust.
NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 99999.9, 999999)
#: Among maxima, the eights and the limits of 16 bits count too.
HIGH_CODES = (*NINES, 888, 888.8, 8888, 32767, 32768, 65535)
