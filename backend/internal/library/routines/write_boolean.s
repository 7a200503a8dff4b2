# Writes the boolean $a0, which is 0 or 1.
	.text
rt_write_boolean:
	la	$a1, rt_false_true
	li	$a2, 5
	beqz	$a0, rt_write_boolean_put
	addiu	$a1, $a1, 5
	li	$a2, 4
rt_write_boolean_put:
	j	rt_put

	.data
rt_false_true: .ascii "falsetrue"
