"""The subcommands of `qlib`: each has a docstring, `add_arguments(parser)` and `run(args)`.

All of them load whenever `qlib` starts, so they import anything heavy inside `run`. One that hands
unknown options to a server sets the parser defaults `passed_on=[]` and `own_flags`.
"""
