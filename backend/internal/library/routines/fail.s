# Reports the message $v1 at the site numbered $t9, and exits. A message is an exit status and a row of
# parts, ended by 0. A part is a routine that writes, and what it writes, or 0 for the next argument.
	.text
rt_fail:
	sw	$a0, 48($gp)
	sw	$a1, 52($gp)
	sw	$a2, 56($gp)
	sw	$a3, 60($gp)
	sw	$t0, 64($gp)
	sw	$t1, 68($gp)
	sw	$t2, 72($gp)
	sw	$t3, 76($gp)
	lw	$t8, 0($v1)
	addiu	$s0, $v1, 4
	addiu	$s1, $gp, 48
	sll	$t9, $t9, 4
	la	$s2, rt_sites
	addu	$s2, $s2, $t9	# a file, a line, a column and a note
	jal	rt_flush
	la	$v1, rt_fail_place
	j	rt_window
rt_fail_place:
	lw	$t7, rt_window_errors
	or	$t7, $t7, $v0	# to the console?
	beqz	$t7, rt_fail_start
	li	$a0, 10
	jal	rt_write_byte
rt_fail_start:
	la	$v0, rt_fail_put
	sw	$v0, 36($gp)	# the sink
	la	$s7, rt_report	# where the next byte goes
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
	lw	$t4, 12($s2)
	lw	$t5, 4($t4)
	addu	$t5, $t5, $t4
rt_fail_note:
	lbu	$s4, 8($t4)
	li	$s5, 1
	jal	rt_fail_spell
	addiu	$t4, $t4, 1
	bne	$t4, $t5, rt_fail_note
	jal	rt_fail_send
	move	$a0, $t8
	li	$v0, 17
	syscall

rt_fail_put:	# the sink
	move	$s6, $ra
	move	$t4, $a1
	addu	$t5, $a1, $a2
rt_fail_byte:
	lb	$v0, 0($t4)
	slti	$v0, $v0, -64	# a byte that continues a character
	bnez	$v0, rt_fail_gather
	jal	rt_fail_show
	beqz	$s3, rt_fail_cut
	addiu	$s3, $s3, -1
rt_fail_gather:
	lbu	$v0, 0($t4)
	sll	$s4, $s4, 8
	or	$s4, $s4, $v0
	addiu	$s5, $s5, 1
	addiu	$t4, $t4, 1
	bne	$t4, $t5, rt_fail_byte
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
	addu	$s7, $s7, $s5
	move	$a1, $s7
rt_fail_store:
	addiu	$a1, $a1, -1
	sb	$s4, 0($a1)
	srl	$s4, $s4, 8
	addiu	$s5, $s5, -1
	bnez	$s5, rt_fail_store
	la	$a1, rt_report_full
	blt	$s7, $a1, rt_fail_shown
rt_fail_send:	# in one call if it can, since each adds a NUL to MARS's pane
	la	$a1, rt_report
	subu	$a2, $s7, $a1
	move	$s7, $a1
	beqz	$a2, rt_fail_shown
	beqz	$t7, rt_fail_stream
	j	rt_put_output
rt_fail_stream:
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
rt_report: .space 512
rt_report_full: .space 4
rt_fail_words: .ascii ": error: "
rt_fail_dots: .ascii "..."
