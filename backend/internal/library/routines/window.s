# $v0 is 2 in xspim, 1 in QtSpim, and else 0; $v1 is the link. Nothing in the simulated machine tells SPIM's
# windows from its command line, so this reads the simulator's name, which Linux alone gives.
	.text
rt_window:
	lw	$v0, rt_window_kind
	bgez	$v0, rt_window_known
	lw	$v0, 32($gp)	# on SPIM?
	beqz	$v0, rt_window_known
	sw	$a1, rt_window_saved
	move	$a3, $a2
	la	$a0, rt_window_file
	li	$a1, 0
	li	$v0, 13	# open, to read
	syscall
	bltz	$v0, rt_window_named
	move	$a0, $v0
	la	$a1, rt_window_name
	li	$a2, 4
	li	$v0, 14
	syscall
	li	$v0, 16	# close
	syscall
rt_window_named:
	la	$a0, rt_window_name
	lw	$a1, 0($a0)
	lw	$a2, 4($a0)
	li	$v0, 2
	beq	$a1, $a2, rt_window_found
	lw	$a2, 8($a0)
	li	$v0, 1
	beq	$a1, $a2, rt_window_found
	lw	$a2, 12($a0)
	beq	$a1, $a2, rt_window_found
	li	$v0, 0
rt_window_found:
	sw	$v0, rt_window_kind
	lw	$a1, rt_window_saved
	move	$a2, $a3
rt_window_known:
	jr	$v1

	.data
	.align	2
rt_window_kind: .word -1
rt_window_saved: .word 0
rt_window_name: .ascii "....xspiQtSpqtsp"
rt_window_file: .asciiz "/proc/self/comm"
