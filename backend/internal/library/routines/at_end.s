# $v0 is 1 if only white space is left in the input, and else 0. $a0 is the site to blame. The white space
# is kept if $a1 is not 0, which is when the program could tell.
	.text
rt_at_end:
	move	$t9, $a0
	move	$a3, $a1
	move	$t7, $ra
	jal	rt_input_open
rt_at_end_next:
	bnez	$a3, rt_at_end_look
	move	$t5, $a1
rt_at_end_look:
	subu	$v0, $a1, $t5
	sltiu	$v0, $v0, 4097
	beqz	$v0, rt_at_end_full
	jal	rt_decode
	sltiu	$v1, $v0, 33
	bnez	$v1, rt_at_end_next
	slti	$v0, $v0, 0
	move	$a1, $t5
	j	rt_input_close
rt_at_end_full:
	j	error_white_space
