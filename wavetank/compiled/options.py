"""Sets numba up for our loops, in the same way whichever cache keeps them."""

from numba.extending import register_jitable

from wavetank.compiled import platforms
from wavetank.compiled.extensions import install
from wavetank.compiled.jit import unregistered

# Sums may be reordered, which lets them vectorise, but NaNs must survive to be noticed.
PUBLIC = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}

# These make loops quicker to compile and to run. A loop has the same options as what it inlines, or
# else numba would compile that once for each kind of caller.
BARE = {"forceinline": True}
if platforms.is_tested():
    BARE |= {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": True}
install(BARE)


def register_inlined() -> None:
    """As an overload, each needs no wrapper for Python, nor a copy for each constant it gets."""
    while unregistered:
        register_jitable(**BARE, **PUBLIC)(unregistered.pop())
