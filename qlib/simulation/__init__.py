"""Making traces, and estimating from them. Nothing here but `compare` consults a formula."""
