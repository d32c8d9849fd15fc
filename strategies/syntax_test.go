package strategies

import "testing"

func TestConditionsTakeArithmeticAndRoundTrip(t *testing.T) {
	for text, want := range map[string]string{
		"chance1 > 1/e":                 "chance1 > 0.36787944117144233",
		"coin < 2^-3":                   "coin < 0.125",
		"budget / active^(1/2) >= 9/2":  "budget / active^0.5 >= 4.5",
		"active^(1/(2*2)) * budget > 1": "active^0.25 * budget > 1",
	} {
		for _, written := range []string{text, want} {
			if c, err := ParseCondition(written); err != nil || c.String() != want {
				t.Errorf("%s reads as %s, %v", written, c, err)
			}
		}
	}
	for _, text := range []string{
		"active^1/2 > 3", "active^2+1 > 3", "active^(2)+1 > 3", "slot % 4/2 == 0", "chance1 > 1/n", "active > 1,5",
	} {
		if c, err := ParseCondition(text); err == nil {
			t.Errorf("%s reads as %s", text, c)
		}
	}
}
