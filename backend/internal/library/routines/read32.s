# Reads a 32-bit integer: any other is bad input.
	.text
rt_read32:
	la	$a3, error_bad_input
	j	rt_read
