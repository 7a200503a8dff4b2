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
	li	$s4, 0	# the bytes of the character that is being gathered
	li	$s5, 0	# and their number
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
	li	$s3, -1
	la	$a1, rt_fail_dots
	li	$a2, 3
	jal	rt_put
rt_fail_end:
	jal	rt_fail_show
	lw	$a1, 12($s2)
	lw	$a2, 4($a1)
	addiu	$a1, $a1, 8
	jal	rt_fail_send
	li	$a0, 1
	li	$v0, 17
	syscall

rt_fail_put:	# stands in for rt_put
	move	$s6, $ra
	move	$a3, $a1
	addu	$v1, $a1, $a2
rt_fail_byte:
	lb	$v0, 0($a3)
	slti	$v0, $v0, -64	# a byte that continues a character
	bnez	$v0, rt_fail_gather
	jal	rt_fail_show
	beqz	$s3, rt_fail_cut
	addiu	$s3, $s3, -1
rt_fail_gather:
	lbu	$v0, 0($a3)
	sll	$s4, $s4, 8
	or	$s4, $s4, $v0
	addiu	$s5, $s5, 1
	addiu	$a3, $a3, 1
	bne	$a3, $v1, rt_fail_byte
	jr	$s6

rt_fail_show:	# writes the gathered character, or a picture of one that would act on a terminal
	beqz	$s5, rt_fail_shown
	la	$a1, rt_fail_controls
rt_fail_range:
	lw	$a0, 0($a1)
	blt	$s4, $a0, rt_fail_spell
	lw	$a0, 4($a1)
	addiu	$a1, $a1, 16
	blt	$a0, $s4, rt_fail_range
	lw	$s5, -8($a1)
	lw	$a0, -4($a1)
	sltiu	$v0, $s4, 32
	bnez	$v0, rt_fail_picture
	li	$s4, 0
rt_fail_picture:
	addu	$s4, $s4, $a0
rt_fail_spell:
	la	$a1, rt_fail_words
	move	$a2, $s5
rt_fail_store:
	addiu	$a1, $a1, -1
	sb	$s4, 0($a1)
	srl	$s4, $s4, 8
	addiu	$s5, $s5, -1
	bnez	$s5, rt_fail_store
rt_fail_send:
	li	$a0, 2
	li	$v0, 15
	syscall
rt_fail_shown:
	jr	$ra

	.data
	.align	2
rt_fail_controls:	# a first and a last character in UTF-8, then the size and the bytes of their picture, to which one below 32 is added
	.word	0, 8, 3, 0xe29080, 9, 9, 4, 0x20202017, 10, 31, 3, 0xe29080
	.word	0x7f, 0xc29f, 3, 0xefbfbd, 0xd89c, 0xd89c, 3, 0xefbfbd, 0xe2808e, 0xe2808f, 3, 0xefbfbd
	.word	0xe280a8, 0xe280ae, 3, 0xefbfbd, 0xe281a6, 0xe281a9, 3, 0xefbfbd, 0x7fffffff
	.space	4	# where a character is spelt, backwards from the next label
rt_fail_words: .ascii ": error: "
rt_fail_dots: .ascii "..."
