#include <poldis.h>
#include <stdio.h>

void mark_blocks(void);

int main(void)
{
    mark_blocks();
    printf("@ %zu %zu\n", sizeof poldisu_, sizeof leptou_);
    printf("@ %d %d %g %g\n", poldisu_.pollst[0], poldisu_.pollst[9], poldisu_.polpar[0], poldisu_.polpar[39]);
    printf("@ %g %g %d %d %g %g\n", leptou_.cut[0], leptou_.cut[13], leptou_.lst[0], leptou_.lst[39],
           leptou_.parl[0], leptou_.parl[29]);
    printf("@ %g %g %g %g %g\n", leptou_.x, leptou_.y, leptou_.w2, leptou_.q2, leptou_.u);
    return 0;
}
