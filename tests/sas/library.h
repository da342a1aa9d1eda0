/* Loads the library as SAS does: by its path, and with the types that the prototypes declare. */
#ifndef LIBRARY_H
#define LIBRARY_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <coord.h>

#ifdef _WIN32
#include <windows.h>
typedef HMODULE module;
#define open_module(path) LoadLibraryA(path)
#define find_symbol GetProcAddress
#else
#include <dlfcn.h>
typedef void *module;
#define open_module(path) dlopen(path, RTLD_NOW | RTLD_LOCAL)
#define find_symbol dlsym
#endif

#define ENTRY(type, name, arguments) static type(*name) arguments;
#include "prototypes.h"
#undef ENTRY

static module library;

/* Copies an address into a pointer to a function, which ISO C lets no cast do. */
static void find(const char *name, void *pointer) {
    __typeof__(find_symbol(library, name)) address = find_symbol(library, name);
    if (!address) {
        fprintf(stderr, "the library does not export %s\n", name);
        exit(EXIT_FAILURE);
    }
    memcpy(pointer, &address, sizeof address);
}

/* Declares c_NAME, which points to coord_NAME of the C API. */
#define FROM_C_API(name)                                                                           \
    __typeof__(&coord_##name) c_##name;                                                            \
    find("coord_" #name, &c_##name)

static void load(const char *path) {
    library = open_module(path);
    if (!library) {
        fprintf(stderr, "cannot load %s\n", path);
        exit(EXIT_FAILURE);
    }
#define ENTRY(type, name, arguments) find(#name, &name);
#include "prototypes.h"
#undef ENTRY
}

#endif
