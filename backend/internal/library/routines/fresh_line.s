# Ends the line of output, unless it is empty.
	.text
rt_fresh_line:
	lw	$v0, 28($gp)
	beqz	$v0, rt_fresh_line_done
	sw	$zero, 28($gp)
	li	$a0, 10
	li	$v0, 11
	syscall
rt_fresh_line_done:
	jr	$ra
