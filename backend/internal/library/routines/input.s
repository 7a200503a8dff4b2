# The input's buffer. Between rt_input_open and rt_input_close, $a1 is the next byte, $a2 the end of those
# that have come, $t5 the first that may still be given back, and $t8 the first byte of UTF-16's mark, or 0.
	.text
rt_input_open:
	la	$v0, rt_input_state
	lw	$a1, 0($v0)
	lw	$a2, 4($v0)
	lw	$t8, 8($v0)
	move	$t5, $a1
	jr	$ra
rt_input_close:	# and returns to $t7
	la	$v1, rt_input_state
	sw	$a1, 0($v1)
	sw	$a2, 4($v1)
	sw	$t8, 8($v1)
	jr	$t7

rt_input_byte:	# $v0 is the next byte, or -1 at the end
	beq	$a1, $a2, rt_input_more
rt_input_take:
	lbu	$v0, 0($a1)
	addiu	$a1, $a1, 1
	jr	$ra
rt_input_more:
	la	$v1, rt_input
	beq	$t5, $v1, rt_input_room
	move	$a1, $v1
	beq	$t5, $a2, rt_input_room
rt_input_keep:
	lbu	$v0, 0($t5)
	sb	$v0, 0($a1)
	addiu	$t5, $t5, 1
	addiu	$a1, $a1, 1
	bne	$t5, $a2, rt_input_keep
rt_input_room:
	move	$t5, $v1
	lw	$v0, 32($gp)	# on SPIM?
	bnez	$v0, rt_input_line
	li	$a0, 0
	li	$a2, 256
	li	$v0, 14
	syscall
	addu	$a2, $a1, $v0
	bgtz	$v0, rt_input_take
	move	$a2, $a1
rt_input_ended:
	li	$v0, -1
	jr	$ra

rt_input_line:	# only read_string asks in SPIM's window. It gives no length, and the input may hold NULs
	move	$t6, $a1
	la	$a0, rt_line
	li	$a1, 80
	li	$v0, 8
	syscall
	move	$v1, $a0
	addiu	$a2, $a0, 80
rt_input_scan:	# $a1 becomes the end: after a newline, or else at the last NUL
	lbu	$v0, 0($v1)
	bnez	$v0, rt_input_scanned
	move	$a1, $v1
rt_input_scanned:
	addiu	$v1, $v1, 1
	beq	$v1, $a2, rt_input_measured
	xori	$v0, $v0, 10
	bnez	$v0, rt_input_scan
	move	$a1, $v1
rt_input_measured:
	addiu	$a2, $t6, -1
	li	$v1, 46	# a dot
rt_input_copy:
	lbu	$v0, 0($a0)
	sb	$v1, 0($a0)
	addiu	$a2, $a2, 1
	sb	$v0, 0($a2)
	addiu	$a0, $a0, 1
	bge	$a1, $a0, rt_input_copy
	move	$a1, $t6
	bne	$a1, $a2, rt_input_take
	j	rt_input_ended

rt_input_unit:	# $v0 is the unit of UTF-16 that starts with the byte $v0, or -1 at the end; it returns to $t4
	move	$t3, $v0
	bnez	$t8, rt_input_second
	move	$t8, $v0
rt_input_second:
	jal	rt_input_byte
	bltz	$v0, rt_input_joined
	andi	$v1, $t8, 1	# the low byte comes first
	bnez	$v1, rt_input_low
	sll	$t3, $t3, 8
	or	$v0, $v0, $t3
	jr	$t4
rt_input_low:
	sll	$v0, $v0, 8
	or	$v0, $v0, $t3
rt_input_joined:
	jr	$t4

	.data
	.align	2
rt_input_state: .word 0, 0, 0
rt_line:	# between two reads it holds no NUL
	.ascii	"................................................................................"
rt_input: .space 4360	# what atEnd may look past, and one more read
