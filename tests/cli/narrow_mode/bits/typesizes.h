// Stands before glibc's header of this name, to give mode_t the 16 bits that it has on macOS.
#include_next <bits/typesizes.h>
#undef __MODE_T_TYPE
#define __MODE_T_TYPE unsigned short
