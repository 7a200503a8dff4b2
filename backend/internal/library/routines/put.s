# Writes the $a2 bytes at $a1, which are whole characters: to the output, or to the sink if there is one.
# Only the console's system calls reach SPIM's window, and only 15 leaves UTF-8 alone on MARS.
	.text
rt_put:
	beqz	$a2, rt_put_done
	lw	$v0, 36($gp)	# the sink
	beqz	$v0, rt_put_output
	jr	$v0
rt_put_output:
	addu	$a2, $a1, $a2
	lbu	$v0, -1($a2)
	xori	$v0, $v0, 10
	sw	$v0, 28($gp)	# whether the line is started
rt_put_resume:
	li	$v0, 11
rt_put_next:
	lb	$a0, 0($a1)
	bltz	$a0, rt_put_wide
	syscall
	addiu	$a1, $a1, 1
	bne	$a1, $a2, rt_put_next
rt_put_done:
	jr	$ra
rt_put_wide:
	lw	$v0, 32($gp)	# on SPIM?
	bnez	$v0, rt_put_character
	subu	$a2, $a2, $a1	# all the rest at once, since each call adds a NUL to MARS's pane
	li	$a0, 1
	li	$v0, 15
	syscall
	jr	$ra
rt_put_character:
	la	$a0, rt_character
	sw	$zero, 0($a0)
	move	$v1, $a0
rt_put_copy:
	lb	$v0, 0($a1)
	sb	$v0, 0($v1)
	addiu	$a1, $a1, 1
	addiu	$v1, $v1, 1
	andi	$v0, $v1, 3
	beqz	$v0, rt_put_print
	beq	$a1, $a2, rt_put_print
	lb	$v0, 0($a1)
	slti	$v0, $v0, -64	# a byte that continues a character
	bnez	$v0, rt_put_copy
rt_put_print:
	la	$v1, rt_put_encode
	j	rt_window
rt_put_encode:
	la	$a0, rt_character
	lbu	$v1, 1($a0)
	slti	$v0, $v0, 2
	bnez	$v0, rt_put_encoded
	beqz	$v1, rt_put_encoded
	lbu	$v0, 0($a0)	# xspim shows Latin-1, so any other character becomes a question mark
	addiu	$v0, $v0, -194
	sll	$v0, $v0, 6
	addu	$v1, $v1, $v0
	sltiu	$v0, $v0, 128
	bnez	$v0, rt_put_latin
	li	$v1, 63
rt_put_latin:
	sb	$v1, 0($a0)
	sb	$zero, 1($a0)
rt_put_encoded:
	li	$v0, 4
	syscall
	bne	$a1, $a2, rt_put_resume
	jr	$ra

# Writes the string $a0.
rt_write_string:
	addiu	$a1, $a0, 8
	lw	$a2, 4($a0)
	j	rt_put

	.data
	.align	2
rt_character: .word 0, 0
