# Reports the message $v1 at the site numbered $t9, and exits with status 1. A message is a row of
# parts, ended by 0. A part is a routine that writes, and what it writes, or 0 for the next argument.
	.text
rt_fail:
	sw	$a0, 32($gp)
	sw	$a1, 36($gp)
	sw	$a2, 40($gp)
	sw	$a3, 44($gp)
	sw	$t0, 48($gp)
	sw	$t1, 52($gp)
	sw	$t2, 56($gp)
	sw	$t3, 60($gp)
	move	$s0, $v1
	addiu	$s1, $gp, 32
	sll	$t9, $t9, 4
	la	$s2, rt_sites
	addu	$s2, $s2, $t9	# a file, a line, a column and a note
	la	$v0, rt_fail_put
	sw	$v0, rt_put_sink
	li	$s3, -1	# the characters that may still be written; no limit yet
	lw	$a0, 0($s2)
	jal	rt_write_string
	lw	$v0, 4($s2)
	beqz	$v0, rt_fail_message
	li	$a0, 58	# a colon
	jal	rt_write_byte
	lw	$a0, 4($s2)
	jal	rt_write_integer
	li	$a0, 58
	jal	rt_write_byte
	lw	$a0, 8($s2)
	jal	rt_write_integer
rt_fail_message:
	la	$a1, rt_fail_words
	li	$a2, 9
	jal	rt_put
	lw	$s3, rt_message_width
rt_fail_part:
	lw	$v0, 0($s0)
	beqz	$v0, rt_fail_end
	lw	$a0, 4($s0)
	addiu	$s0, $s0, 8
	bnez	$a0, rt_fail_write
	lw	$a0, 0($s1)
	addiu	$s1, $s1, 4
rt_fail_write:
	jalr	$v0
	j	rt_fail_part
rt_fail_cut:
	subu	$a2, $a3, $a1
	li	$s3, -1
	jal	rt_put
	la	$a1, rt_fail_dots
	li	$a2, 3
	jal	rt_put
rt_fail_end:
	li	$s3, -1
	lw	$a0, 12($s2)
	jal	rt_write_string
	li	$a0, 1
	li	$v0, 17
	syscall

rt_fail_put:	# stands in for rt_put
	move	$a3, $a1
	addu	$v1, $a1, $a2
rt_fail_count:
	lb	$v0, 0($a3)
	slti	$v0, $v0, -64	# a byte that continues a character
	bnez	$v0, rt_fail_counted
	beqz	$s3, rt_fail_cut
	addiu	$s3, $s3, -1
rt_fail_counted:
	addiu	$a3, $a3, 1
	bne	$a3, $v1, rt_fail_count
	li	$a0, 2
	li	$v0, 15
	syscall
	jr	$ra

	.data
rt_fail_words: .ascii ": error: "
rt_fail_dots: .ascii "..."
