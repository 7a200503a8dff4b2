# Reads an exact integer: one beyond 32 bits is good input, and an overflow.
	.text
rt_read_exact:
	la	$a3, error_integer_overflow
	j	rt_read
