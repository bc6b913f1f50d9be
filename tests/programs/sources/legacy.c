/* steer.f90 with mock_lepto.f90's event, for a C or a C++ compiler. */
#include <poldis.h>
#include <stdio.h>

int main(void)
{
    puts("before POLINI");
    polini_();
    puts("after POLINI");
    leptou_.lst[21] = leptou_.lst[23] = 1;
    leptou_.lst[24] = 2;
    leptou_.x = 0.125f;
    leptou_.y = 0.5f;
    leptou_.q2 = 4;
    for (int i = 0; i < 50; i++)
        polasym_();
    puts("before POLEND");
    polend_();
    puts("after POLEND");
    printf("@ %d %.15e %.15e %.15e\n", poldisu_.pollst[9], poldisu_.polpar[1], poldisu_.polpar[3], poldisu_.polpar[16]);
    return 0;
}
