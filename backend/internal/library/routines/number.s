# Adds the character $v0 to a number. $t0 is the number negated, since there is more room below zero, or 1 once it
# is too large. $t1 is what has been seen: 1 a minus sign, 2 either sign, 4 a digit; or -1, for no number. Both start at 0.
	.text
rt_number_add:
	addiu	$v1, $v0, -48
	sltiu	$a0, $v1, 10
	beqz	$a0, rt_number_sign
	ori	$t1, $t1, 4
	bgtz	$t0, rt_number_done
	li	$a0, -214748364
	blt	$t0, $a0, rt_number_large
	li	$a0, 10
	mul	$t0, $t0, $a0
	subu	$t0, $t0, $v1
	jr	$ra
rt_number_large:
	li	$t0, 1
	jr	$ra
rt_number_sign:
	bnez	$t1, rt_number_bad
	li	$t1, 2
	li	$a0, 43	# plus
	beq	$v0, $a0, rt_number_done
	li	$t1, 3
	li	$a0, 45	# minus
	beq	$v0, $a0, rt_number_done
rt_number_bad:
	li	$t1, -1
rt_number_done:
	jr	$ra

rt_number_value:	# gives the number in $v0, or goes to $a3 if it does not fit
	bgtz	$t0, rt_number_unfit
	move	$v0, $t0
	andi	$t1, $t1, 1
	bnez	$t1, rt_number_done
	negu	$v0, $t0
	bgez	$v0, rt_number_done
rt_number_unfit:
	jr	$a3
