# Replaces the integer $v1 by a new object that holds it. It is called at a safe point, as rt_collect is.
	.text
rt_box:
	sw	$v1, rt_box_integer
	addiu	$s7, $s7, -12
	bgez	$s7, rt_box_fill
	li	$v1, 12
	la	$k1, rt_box_fill
	j	rt_collect_then
rt_box_fill:
	addu	$v1, $fp, $s7
	li	$k1, 0x1801	# an integer, with raw fields
	sw	$k1, 0($v1)
	lw	$k1, rt_box_integer
	sw	$k1, 4($v1)
	jr	$ra

	.data
	.align	2
rt_box_integer: .word 0
