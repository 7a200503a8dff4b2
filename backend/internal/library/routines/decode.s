# The part of rt_read for input that is not ASCII. It takes the byte $v0, and goes back for another,
# or with the plain character that a typeset blank or minus sign stands for. $t8 holds what is pending.
	.text
rt_decode_first:
	li	$a0, 160	# the no-break space of Latin-1
	beq	$v0, $a0, rt_decode_plain
	sltiu	$a0, $v0, 254
	bnez	$a0, rt_decode_lead
	sw	$v0, rt_input_mark	# UTF-16 from here on
	move	$t8, $v0
rt_decode:
	lw	$a0, rt_input_mark
	beqz	$a0, rt_decode_trail
	bne	$t8, $a0, rt_decode_pair
	ori	$t8, $v0, 256
	j	rt_read_byte
rt_decode_pair:
	andi	$v1, $t8, 255
	move	$t8, $a0
	andi	$a0, $a0, 1	# the low byte comes first
	bnez	$a0, rt_decode_low
	sll	$v1, $v1, 8
	j	rt_decode_unit
rt_decode_low:
	sll	$v0, $v0, 8
rt_decode_unit:
	or	$v0, $v0, $v1
	sltiu	$a0, $v0, 128
	bnez	$a0, rt_read_character
	j	rt_decode_plain
rt_decode_lead:	# UTF-8: a marker bit reaches the sign once the last byte is shifted in
	addiu	$v0, $v0, -192
	sltiu	$a0, $v0, 48
	beqz	$a0, rt_read_bad
	lui	$t8, 0x200
	sltiu	$a0, $v0, 32
	bnez	$a0, rt_decode_bits
	lui	$t8, 0x8
rt_decode_bits:
	andi	$v0, $v0, 31
	or	$t8, $t8, $v0
	j	rt_read_byte
rt_decode_trail:
	xori	$v0, $v0, 128
	sltiu	$a0, $v0, 64
	beqz	$a0, rt_read_bad
	sll	$t8, $t8, 6
	or	$t8, $t8, $v0
	bgtz	$t8, rt_read_byte
	andi	$v0, $t8, 0xffff
	li	$t8, 0
rt_decode_plain:
	la	$v1, rt_plain_ranges
rt_decode_range:
	lw	$a0, 0($v1)
	blt	$v0, $a0, rt_read_bad
	lw	$a0, 4($v1)
	addiu	$v1, $v1, 12
	blt	$a0, $v0, rt_decode_range
	lw	$v0, -4($v1)
	j	rt_read_character

	.data
	.align	2
rt_input_mark: .word 0	# the first byte of the byte-order mark of UTF-16, if there was one
rt_plain_ranges:	# a first code, a last one, and a space or a minus sign
	.word	0x85, 0x85, 32, 0xa0, 0xa0, 32, 0x1680, 0x1680, 32, 0x2000, 0x200f, 32
	.word	0x2010, 0x2014, 45, 0x2028, 0x202f, 32, 0x205f, 0x2060, 32, 0x2212, 0x2212, 45
	.word	0x3000, 0x3000, 32, 0xfeff, 0xfeff, 32, 0x10000
