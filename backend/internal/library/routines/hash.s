# $v0 = a hash of the string $a0, which is not negative.
	.text
rt_hash:
	lw	$v0, 4($a0)
	beqz	$v0, rt_hash_done
	addu	$a1, $a0, $v0
rt_hash_byte:
	sll	$v1, $v0, 5
	subu	$v0, $v1, $v0
	lbu	$v1, 8($a0)
	addu	$v0, $v0, $v1
	addiu	$a0, $a0, 1
	bne	$a0, $a1, rt_hash_byte
	sll	$v0, $v0, 2
	srl	$v0, $v0, 2
rt_hash_done:
	jr	$ra
