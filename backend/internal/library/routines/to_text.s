# $v0 is the number of bytes that rt_write writes for the mixed word $a0. They go in the new string $a1, unless that is 0.
	.text
rt_to_text:
	move	$t0, $ra
	move	$t1, $a1
	li	$t2, 0
	la	$v0, rt_to_text_put
	sw	$v0, 36($gp)	# the sink
	jal	rt_write
	sw	$zero, 36($gp)
	move	$v0, $t2
	jr	$t0
rt_to_text_put:
	addu	$a0, $t1, $t2
	addu	$t2, $t2, $a2
	beqz	$t1, rt_to_text_done
	addu	$a2, $a2, $a1
rt_to_text_byte:
	lbu	$v0, 0($a1)
	sb	$v0, 8($a0)
	addiu	$a0, $a0, 1
	addiu	$a1, $a1, 1
	bne	$a1, $a2, rt_to_text_byte
rt_to_text_done:
	jr	$ra
