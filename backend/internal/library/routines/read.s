# $v0 is the next integer of the input. $a0 is the site to blame, and $a3 the error for a number
# that does not fit. The number is gathered below zero, where there is room for the least integer.
	.text
rt_read:
	move	$t9, $a0
	lw	$a1, rt_input_next
	lw	$a2, rt_input_end
	lw	$t8, rt_input_mark	# 0 unless the next byte needs decoding
	li	$t6, 0	# the number, negated; 1 once it is too large
	li	$t7, 0	# what has been seen: 1 a minus sign, 2 either sign, 4 a digit
rt_read_byte:
	beq	$a1, $a2, rt_read_more
	lbu	$v0, 0($a1)
	addiu	$a1, $a1, 1
	bnez	$t8, rt_decode
rt_read_character:
	addiu	$v1, $v0, -48
	sltiu	$a0, $v1, 10
	beqz	$a0, rt_read_other
	ori	$t7, $t7, 4
	bgtz	$t6, rt_read_byte
	li	$a0, -214748364
	blt	$t6, $a0, rt_read_large
	li	$a0, 10
	mul	$t6, $t6, $a0
	subu	$t6, $t6, $v1
	j	rt_read_byte
rt_read_large:
	li	$t6, 1
	j	rt_read_byte
rt_read_other:
	sltiu	$a0, $v0, 33
	beqz	$a0, rt_read_sign
	beqz	$v0, rt_read_bad
	beqz	$t7, rt_read_byte
rt_read_done:
	sw	$a1, rt_input_next
	sw	$a2, rt_input_end
	andi	$v0, $t7, 4
	beqz	$v0, rt_read_bad
	bgtz	$t6, rt_read_unfit
	move	$v0, $t6
	andi	$t7, $t7, 1
	bnez	$t7, rt_read_return
	negu	$v0, $t6
	bltz	$v0, rt_read_unfit
rt_read_return:
	jr	$ra
rt_read_unfit:
	jr	$a3
rt_read_sign:
	sltiu	$a0, $v0, 128
	beqz	$a0, rt_decode_first
	bnez	$t7, rt_read_bad
	li	$t7, 2
	li	$a0, 43	# plus
	beq	$v0, $a0, rt_read_byte
	li	$t7, 3
	li	$a0, 45	# minus
	beq	$v0, $a0, rt_read_byte
rt_read_bad:
	j	error_bad_input
rt_read_more:
	li	$a0, 0
	la	$a1, rt_input
	li	$a2, 256
	li	$v0, 14
	syscall
	la	$a1, rt_input
	addu	$a2, $a1, $v0
	bgtz	$v0, rt_read_byte
	move	$a2, $a1
	lw	$a0, rt_input_mark
	bne	$t8, $a0, rt_read_bad	# the input ends inside a character
	bnez	$t7, rt_read_done
	j	error_end_of_input

	.data
	.align	2
rt_input_next: .word 0
rt_input_end: .word 0
rt_input: .space 256
