# $v0 is the next character of the input in ASCII, where a typeset blank or minus sign is the plain one.
# It is a question mark for any other that no number may hold, and -1 at the end.
	.text
rt_decode:
	move	$t2, $ra
	jal	rt_input_byte
	bltz	$v0, rt_decode_done
	bnez	$t8, rt_decode_wide
	beqz	$v0, rt_decode_other
	sltiu	$v1, $v0, 128
	beqz	$v1, rt_decode_first
rt_decode_done:
	jr	$t2
rt_decode_first:
	li	$v1, 160	# the no-break space of Latin-1
	beq	$v0, $v1, rt_decode_plain
	sltiu	$v1, $v0, 254
	bnez	$v1, rt_decode_lead
rt_decode_wide:
	la	$t4, rt_decode_unit
	j	rt_input_unit
rt_decode_unit:
	blez	$v0, rt_decode_other
	sltiu	$v1, $v0, 128
	bnez	$v1, rt_decode_done
	j	rt_decode_plain
rt_decode_lead:	# UTF-8: a marker bit reaches the sign once the last byte is shifted in
	addiu	$v0, $v0, -192
	sltiu	$v1, $v0, 48
	beqz	$v1, rt_decode_other
	lui	$t3, 0x200
	sltiu	$v1, $v0, 32
	bnez	$v1, rt_decode_bits
	lui	$t3, 0x8
rt_decode_bits:
	andi	$v0, $v0, 31
	or	$t3, $t3, $v0
rt_decode_trail:
	jal	rt_input_byte
	xori	$v0, $v0, 128
	sltiu	$v1, $v0, 64
	beqz	$v1, rt_decode_other
	sll	$t3, $t3, 6
	or	$t3, $t3, $v0
	bgtz	$t3, rt_decode_trail
	andi	$v0, $t3, 0xffff
rt_decode_plain:
	la	$v1, rt_plain_ranges
rt_decode_range:
	lw	$a0, 0($v1)
	blt	$v0, $a0, rt_decode_other
	lw	$a0, 4($v1)
	addiu	$v1, $v1, 12
	blt	$a0, $v0, rt_decode_range
	lw	$v0, -4($v1)
	jr	$t2
rt_decode_other:
	li	$v0, 63
	jr	$t2

	.data
	.align	2
rt_plain_ranges:	# a first code, a last one, and a space or a minus sign
	.word	0x85, 0x85, 32, 0xa0, 0xa0, 32, 0x1680, 0x1680, 32, 0x2000, 0x200f, 32
	.word	0x2010, 0x2014, 45, 0x2028, 0x202f, 32, 0x205f, 0x2060, 32, 0x2212, 0x2212, 45
	.word	0x3000, 0x3000, 32, 0xfeff, 0xfeff, 32, 0x10000
