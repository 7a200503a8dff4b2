# Makes the new object $a0, of 12 bytes, the string of the code point $a1.
	.text
rt_chr:
	sltiu	$v1, $a1, 128
	beqz	$v1, rt_chr_wide
	li	$v0, 0x2808	# a string in ASCII
	sw	$v0, 0($a0)
	sw	$v1, 4($a0)
	sb	$a1, 8($a0)
	jr	$ra
rt_chr_wide:
	li	$v0, 0xa808	# any string
	sw	$v0, 0($a0)
	sw	$zero, 4($a0)
	move	$v0, $a1
	move	$a3, $a0
rt_append:	# adds the code point $v0 to the string $a3, which has room
	move	$t4, $ra
	jal	rt_utf8_size
	lw	$t2, 4($a3)
	addu	$a0, $a3, $t2	# where the first byte goes, less 8
	addu	$t2, $t2, $v1
	sw	$t2, 4($a3)
	addiu	$v1, $v1, -1
	beqz	$v1, rt_append_first
	li	$t3, -128
	srav	$t3, $t3, $v1	# the bits that mark the first byte
	addu	$v1, $v1, $a0
rt_append_trail:
	andi	$t2, $v0, 63
	ori	$t2, $t2, 128
	sb	$t2, 8($v1)
	srl	$v0, $v0, 6
	addiu	$v1, $v1, -1
	bne	$v1, $a0, rt_append_trail
	or	$v0, $v0, $t3
rt_append_first:
	sb	$v0, 8($a0)
	jr	$t4

rt_utf8_size:	# $v1 is the number of bytes that the code point $v0 takes
	li	$v1, 4
	sltiu	$a0, $v0, 0x80
	subu	$v1, $v1, $a0
	sltiu	$a0, $v0, 0x800
	subu	$v1, $v1, $a0
	srl	$a0, $v0, 16
	sltiu	$a0, $a0, 1
	subu	$v1, $v1, $a0
	jr	$ra
