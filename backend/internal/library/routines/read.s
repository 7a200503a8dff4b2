# $v0 is the next integer of the input, whose next blank stays unread. $a0 is the site to blame, and $a3 the
# error for a number that does not fit.
	.text
rt_read:
	move	$t9, $a0
	move	$t7, $ra
	jal	rt_input_open
	li	$t0, 0
	li	$t1, 0
rt_read_next:
	move	$t5, $a1
	jal	rt_decode
	sltiu	$v1, $v0, 33
	bltz	$v0, rt_read_ended
	bnez	$v1, rt_read_blank
	jal	rt_number_add
	bgez	$t1, rt_read_next
rt_read_bad:
	j	error_bad_input
rt_read_ended:
	bnez	$t1, rt_read_done
	j	error_end_of_input
rt_read_blank:
	beqz	$t1, rt_read_next
	move	$a1, $t5
rt_read_done:
	andi	$v0, $t1, 4
	beqz	$v0, rt_read_bad
	jal	rt_number_value
	j	rt_input_close
