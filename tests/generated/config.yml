# The hooks only format the code.
post_hooks: []
