# Writes the low byte of $a0. A window decodes each system call alone, so the bytes of a character
# are gathered until it is whole, or until rt_flush.
	.text
rt_write_byte:
	la	$a1, rt_gathered
	lw	$a2, -4($a1)
	lw	$v0, 36($gp)	# the sink
	andi	$v1, $a0, 128
	or	$v0, $v0, $a2
	or	$v0, $v0, $v1
	bnez	$v0, rt_gather
	andi	$a0, $a0, 127
	xori	$v0, $a0, 10
	sw	$v0, 28($gp)	# whether the line is started
	li	$v0, 11
	syscall
	jr	$ra
rt_gather:
	addu	$v0, $a1, $a2
	sb	$a0, 0($v0)
	addiu	$a2, $a2, 1
	sw	$a2, -4($a1)
	beqz	$v1, rt_flush
	lbu	$v0, 0($a1)
	sll	$v0, $v0, 24
	clo	$v0, $v0	# the size that the first byte announces
	bge	$a2, $v0, rt_flush
	jr	$ra
rt_flush:
	la	$a1, rt_gathered
	lw	$a2, -4($a1)
	sw	$zero, -4($a1)
	j	rt_put

	.data
	.align	2
	.word	0	# how many bytes are gathered
rt_gathered: .space 8
