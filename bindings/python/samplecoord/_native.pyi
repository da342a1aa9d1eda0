# maturin generates the module, from the library's C API.
from typing import Any

ffi: Any
lib: Any
