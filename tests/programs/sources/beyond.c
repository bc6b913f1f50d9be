/* The calls that go beyond the paper, from C. beyond.f90 prints the same. */
#include <assert.h>
#include <poldis.h>
#include <stdio.h>
#include <string.h>

#define OPTIONS "exchange=nc beam=-11 order=nlo"

int main(void)
{
    const poldis_settings settings = poldis_default_settings();
    const poldis_event event = {0.25, 0.5, 2000, 1, 1, 0, 0, 1, 1, 2};
    poldis_weigher *weigher;
    poldis_sample *sample;
    poldis_predictor *predictor;
    poldis_full_weight weight, added;
    poldis_prediction prediction;
    poldis_single_spin single;
    char text[1000];

    assert(poldis_weigher_with_options(&settings, NULL, NULL, "shceme=paper", &weigher) == POLDIS_BAD_SETTING);
    assert(!weigher && poldis_error_text(text, sizeof text) && strstr(text, "shceme"));
    assert(poldis_weigher_with_options(&settings, NULL, NULL, "scheme=matched", &weigher) == POLDIS_BAD_SETTING);
    assert(poldis_error_text(text, sizeof text) && strstr(text, "cut-offs"));
    assert(poldis_predict(NULL, 0.25, 2000, 0.5, &prediction) == POLDIS_BAD_ARGUMENT);

    assert(poldis_weigher_with_options(&settings, NULL, NULL, "scheme=inclusive " OPTIONS, &weigher) == POLDIS_OK);
    assert(poldis_weigh_fully(weigher, 1, &event, &weight) == POLDIS_OK);
    assert(poldis_sample_new(weigher, &sample) == POLDIS_OK);
    assert(poldis_sample_add_weighted(sample, &event, -2, &added) == POLDIS_OK);
    assert(poldis_sample_single_spin(sample, 0, 0, &single) == POLDIS_OK);
    assert(poldis_predictor_new(&settings, NULL, NULL, OPTIONS, &predictor) == POLDIS_OK);
    assert(poldis_predictor_describe(predictor, text, sizeof text) && strstr(text, "NLO"));
    assert(poldis_predict(predictor, 2, 2000, 0.5, &prediction) == POLDIS_SKIPPED);
    assert(prediction.status == POLDIS_SKIP_KINEMATICS);
    assert(poldis_predict(predictor, 0.25, 2000, 0.5, &prediction) == POLDIS_OK);
    printf("@ %.15e %.15e %.15e\n", weight.a_ll[1], weight.a_n[0], added.u);
    printf("@ %.15e %.15e %.15e\n", prediction.a_ll[1], single.a_n[0], prediction.a_n[0]);
    poldis_predictor_free(predictor);
    return 0;
}
