"""The boundary to C. Only this folder touches cffi, which releases the GIL for every call."""
