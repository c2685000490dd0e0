# cython: language_level=3, infer_types=True, boundscheck=False, wraparound=False, cdivision=True
# cython: binding=False, auto_pickle=False
# The compiled twins of the primitives in cubage/solver/kernels/language.py.

cimport cython
from libc.math cimport INFINITY as INF, atan, cos, exp, fabs, log, pow as raised, sin, sqrt, tan
from libc.stdlib cimport calloc, free


cdef inline long long to_int(double x) noexcept nogil:
    return <long long>x


cdef inline double to_float(long long n) noexcept nogil:
    return <double>n


cdef inline double round_down(double x) noexcept nogil:
    # Plain x86-64 has no instruction for floor, and the library call is slow.
    cdef double cut
    if not -4.6e15 < x < 4.6e15:
        return x
    cut = <double><long long>x
    return cut - 1.0 if cut > x else cut


@cython.final
cdef class Memory:
    cdef void** newest  # each block starts with a pointer to the block before it

    cdef void* block(self, long long count) except NULL:
        cdef void** start = <void**>calloc(count + 2, 8)
        if start == NULL:
            raise MemoryError()
        start[0] = self.newest
        self.newest = start
        return <char*>start + 8

    cdef double* floats(self, long long count) except NULL:
        return <double*>self.block(count)

    cdef long long* ints(self, long long count) except NULL:
        return <long long*>self.block(count)

    def __dealloc__(self):
        cdef void** older
        while self.newest != NULL:
            older = <void**>self.newest[0]
            free(self.newest)
            self.newest = older
