/* /LEPTOU/ in libpoldis.a, for a program that has no other. It is a member of its own, because GNU
 * ld cannot link a program's declaration, a shared LEPTO's BLOCK DATA and a definition of ours. */

__attribute__((weak, aligned(32))) int leptou_[89];
