# The arguments at launch. SPIM puts the file's name first, and MARS does not.
	.text
rt_argument_count:
	lw	$v0, 40($gp)
	lw	$v1, 32($gp)	# on SPIM?
	beqz	$v1, rt_argument_counted
	beqz	$v0, rt_argument_counted
	addiu	$v0, $v0, -1
rt_argument_counted:
	jr	$ra

rt_argument_text:	# $a1 is the address of argument number $a0, which a NUL ends
	lw	$v1, 32($gp)
	sltu	$v1, $zero, $v1
	addu	$a0, $a0, $v1
	sll	$a0, $a0, 2
	lw	$a1, 44($gp)
	addu	$a1, $a1, $a0
	lw	$a1, 0($a1)
	jr	$ra

rt_argument_size:	# $v0 is enough bytes for an object that holds argument number $a0
	move	$t7, $ra
	jal	rt_argument_text
	li	$v0, 12
rt_argument_measure:
	lbu	$v1, 0($a1)
	addiu	$a1, $a1, 1
	addiu	$v0, $v0, 2	# a byte of Latin-1 takes two
	bnez	$v1, rt_argument_measure
	andi	$v1, $v0, 2
	subu	$v0, $v0, $v1
	jr	$t7

rt_argument:	# $v0 is argument number $a0, as a mixed word. $a1 is such an object, and $a2 the site to blame
	move	$t7, $ra
	move	$t9, $a2
	move	$a3, $a1
	jal	rt_argument_text
	li	$v0, 0xa808	# any string
	sw	$v0, 0($a3)
	sw	$zero, 4($a3)
	li	$a2, 0	# so that rt_utf8 never asks for input
	li	$t0, 0
	li	$t1, 0
rt_argument_next:
	move	$t5, $a1
	jal	rt_input_take
	beqz	$v0, rt_argument_ended
	jal	rt_utf8
	jal	rt_number_add
	jal	rt_append
	j	rt_argument_next
rt_argument_ended:
	move	$v0, $a3
	slti	$v1, $t1, 4
	bnez	$v1, rt_argument_done
	move	$a1, $a3
	la	$a3, error_argument_too_large
	jal	rt_number_value
	blt	$v0, $gp, rt_argument_done
	sw	$v0, 4($a1)
	li	$v0, 0x1801	# an integer, with raw fields
	sw	$v0, 0($a1)
	move	$v0, $a1
rt_argument_done:
	jr	$t7
