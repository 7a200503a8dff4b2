# $v0 is the code point of the input's next character, or -1 at its end. Byte-order marks are skipped.
	.text
rt_read_char:
	move	$t7, $ra
	jal	rt_input_open
rt_read_char_next:
	move	$t5, $a1
	jal	rt_input_byte
	bltz	$v0, rt_read_char_done
	bnez	$t8, rt_read_char_wide
	sltiu	$v1, $v0, 254
	beqz	$v1, rt_read_char_wide
	jal	rt_utf8
rt_read_char_decoded:
	li	$v1, 0xfeff
	beq	$v0, $v1, rt_read_char_next
rt_read_char_done:
	j	rt_input_close
rt_read_char_wide:
	la	$t4, rt_read_char_unit
	j	rt_input_unit
rt_read_char_unit:
	srl	$v1, $v0, 11
	xori	$v1, $v1, 27	# half of a pair
	bnez	$v1, rt_read_char_decoded
	li	$v0, 0xfffd
	j	rt_input_close

rt_utf8:	# $v0 is the character whose first byte, $v0, was taken at $t5. If none starts there, that byte is Latin-1
	sll	$t3, $v0, 24
	bgez	$t3, rt_utf8_done
	move	$t4, $ra
	clo	$t2, $t3	# its size
	addiu	$v1, $t2, -2
	sltiu	$v1, $v1, 3
	beqz	$v1, rt_utf8_latin
	sllv	$t3, $t3, $t2
	srlv	$t3, $t3, $t2
	srl	$t3, $t3, 24
rt_utf8_trail:
	jal	rt_input_byte
	xori	$v0, $v0, 128
	sltiu	$v1, $v0, 64
	beqz	$v1, rt_utf8_latin
	sll	$t3, $t3, 6
	or	$t3, $t3, $v0
	subu	$v1, $a1, $t5
	bne	$v1, $t2, rt_utf8_trail
	move	$v0, $t3
	jal	rt_utf8_size
	bne	$v1, $t2, rt_utf8_latin	# a longer spelling than need be
	srl	$v1, $v0, 11
	xori	$v1, $v1, 27	# half of a pair of UTF-16
	beqz	$v1, rt_utf8_latin
	lui	$v1, 0x11
	bge	$v0, $v1, rt_utf8_latin
	jr	$t4
rt_utf8_latin:
	lbu	$v0, 0($t5)
	addiu	$a1, $t5, 1
	jr	$t4
rt_utf8_done:
	jr	$ra
