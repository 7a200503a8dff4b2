# Writes the $a2 bytes at $a1: to the output or, once the run has failed, to the error message.
	.text
rt_put:
	beqz	$a2, rt_put_done
	lw	$v0, rt_put_sink
	beqz	$v0, rt_put_output
	jr	$v0
rt_put_output:
	addu	$v0, $a1, $a2
	lbu	$v0, -1($v0)
	xori	$v0, $v0, 10
	sw	$v0, 28($gp)	# whether the line is started
	li	$a0, 1
	li	$v0, 15
	syscall
rt_put_done:
	jr	$ra

# Writes the string $a0.
rt_write_string:
	addiu	$a1, $a0, 8
	lw	$a2, 4($a0)
	j	rt_put

# Writes the low byte of $a0.
rt_write_byte:
	la	$a1, rt_put_byte
	sb	$a0, 0($a1)
	li	$a2, 1
	j	rt_put

	.data
	.align	2
rt_put_sink: .word 0	# the routine that takes the bytes instead, if any
rt_put_byte: .word 0
