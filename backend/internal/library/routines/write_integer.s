# Writes the integer $a0.
	.text
rt_write_integer:
	lw	$v0, 36($gp)	# the sink
	bnez	$v0, rt_digits
	sw	$gp, 28($gp)	# the line is started
	li	$v0, 1
	syscall
	jr	$ra
rt_digits:	# the system call cannot write to a sink
	la	$a2, rt_digits_buffer
	addiu	$a2, $a2, 12
	move	$a1, $a2
	li	$a3, 10
	move	$v1, $a0
	bgez	$a0, rt_digits_next
	negu	$v1, $a0
rt_digits_next:
	divu	$v1, $a3
	mflo	$v1
	mfhi	$v0
	addiu	$v0, $v0, 48
	addiu	$a1, $a1, -1
	sb	$v0, 0($a1)
	bnez	$v1, rt_digits_next
	bgez	$a0, rt_digits_done
	li	$v0, 45	# a minus sign
	addiu	$a1, $a1, -1
	sb	$v0, 0($a1)
rt_digits_done:
	subu	$a2, $a2, $a1
	j	rt_put

	.data
rt_digits_buffer: .space 12
