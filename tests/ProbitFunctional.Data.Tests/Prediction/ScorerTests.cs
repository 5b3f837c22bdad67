using Microsoft.FSharp.Core;
using static ProbitFunctional.Data.Tests.Formulas.Designs;

namespace ProbitFunctional.Data.Tests.Formulas;

public class ScorerTests
{
    private static readonly Visit[] Visits = [.. Enumerable.Range(0, 400).Select(Visit.Make)];

    private static readonly string[] Terms =
    [
        "1",
        "Dose + Age + Weight + Fee + Id + Ldl + Sbp + Smokes",
        "Ward * Dose + Day + Sex + Town",
        "0 + factor(Age %% 3):Ward + factor(Grade) + factor(Fee) + relevel(Day, \"Friday\")",
        "log(Dose) + log2(Age) + log10(Weight) + log1p(Id) + exp(-Dose) + sqrt(Fee) + abs(Dose - 2) + I(Dose^2) + I(Age %/% 10)",
        "I(Ward == \"east\") + I(Day != \"Monday\") + I(Smokes == \"yes\" & Age > 40) + I(Weight > 0.3) + I(Town %in% c(\"t1\", \"t2\"))",
        "poly(Dose, 3) * Ward + ns(Age, 3) + scale(Weight) + I(Id - mean(Id))",
        "cut(Age, c(0, 40, 60, 100)) + ifelse(Dose > 2, \"high\", \"low\") + ifelse(Smokes, Dose, 0) + offset(log(Weight)) + offset(Dose / 9)",
        "Dose + I(2 * Dose) + Ward",
    ];

    public static TheoryData<string> AllTerms => [.. Terms];

    public static TheoryData<Family> Families => [.. Enum.GetValues<Family>().Where(family => family != Family.Custom)];

    [Theory]
    [MemberData(nameof(AllTerms))]
    public void A_scorer_gives_what_a_table_gives_and_allocates_nothing(string terms) =>
        Agrees(Glm.FromFormula($"Ill ~ {terms}", Visits, Family.Probit).TryFit().ToPredictor());

    [Theory]
    [MemberData(nameof(Families))]
    public void So_does_that_of_every_familys_fit_and_posterior(Family family)
    {
        bool isBinary = family is Family.Probit or Family.Logit or Family.CLogLog;
        Model model = Glm.FromFormula($"{(isBinary ? "Ill" : "Grade")} ~ Dose * Ward + Ldl", Visits, family);
        Predictor[] predictors = [model.TryFit().ToPredictor(), model.WithPrior(Prior.Normal(0, 2)).TrySample(1, chains: 1, draws: 37).ToPredictor()];

        Assert.All(predictors, predictors[0].Levels.IsEmpty ? Agrees : new Action<Predictor>(AgreesOnLevels));
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void The_scalar_mean_keeps_the_relative_accuracy_of_the_vector_one_in_the_tails(Family family)
    {
        Kernels.FamilyKernel kernel = ResponseFamily.Of(family).Kernel;
        double[] eta = [.. Enumerable.Range(-300, 601).Select(k => k / 10.0)], means = new double[eta.Length];
        kernel.Means(eta, means, [], []);

        Assert.All(eta.Zip(means), pair => Close(pair.Second, kernel.MeanAt(pair.First), 2e-13));
    }

    [Fact]
    public void The_mean_is_the_closed_form_of_a_saturated_model()
    {
        // The fitted probability of each group is its share of successes: 1 in 4, and 2 in 3.
        Table table = Csv("y,Ward|1,east|0,east|0,east|0,east|1,west|1,west|0,west");
        Scorer<Visit> scorer = Glm.FromFormula("y ~ Ward", table, Family.Probit).Fit().ToPredictor().For<Visit>();

        Assert.Equal(0.25, scorer.Mean(Visits[0] with { Ward = "east" }), 1e-7);
        Assert.Equal(2.0 / 3, scorer.Mean(Visits[0] with { Ward = " west " }), 1e-7);
    }

    [Fact]
    public void A_missing_value_gives_NaN_whatever_else_is_wrong()
    {
        Scorer<Visit> scorer = For("Ward + Dose + Age + Ldl + Sbp");
        Visit whole = Visits[1], wrong = whole with { Ward = "nowhere" };
        Visit[] lacking =
        [
            whole with { Ward = null }, whole with { Ward = " " }, wrong with { Dose = double.NaN }, wrong with { Age = null },
            whole with { Ldl = null }, whole with { Sbp = FSharpValueOption<int>.None },
        ];

        Assert.InRange(scorer.Mean(whole), 0, 1);
        Assert.All(lacking, visit => Assert.Equal((double.NaN, default(Warning), double.NaN), (scorer.Mean(visit), scorer.Predict(visit).Warning, scorer.Predict(visit).Upper)));
    }

    [Fact]
    public void A_wrong_value_is_refused_with_its_member_and_its_place()
    {
        Scorer<Visit> scorer = For("Ward + log(Dose) + factor(Grade) + exp(-Weight) + Day");
        Visit visit = Visits[1];

        Refused(() => scorer.Mean(visit with { Ward = "eats" }), "Ward is \"eats\"", "level");
        Refused(() => scorer.Predict(visit with { Grade = 77 }), "Grade is \"77\"", "level");
        Refused(() => scorer.Mean(visit with { Day = (DayOfWeek)9 }), "Day is \"9\"");
        Refused(() => scorer.Mean(visit with { Dose = -1 }), "log(Dose)", "above zero");
        Refused(() => scorer.Predict(visit with { Weight = float.PositiveInfinity }), "Weight");
        Assert.Contains("row 3", Assert.Throws<BadInputException>(() => scorer.Mean([visit, visit, visit with { Ward = "x" }], new double[3])).Message, StringComparison.Ordinal);
        Assert.Contains("row 2 is null", Assert.Throws<BadInputException>(() => scorer.Predict([visit, null!], new Prediction[2])).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>(() => scorer.Mean([visit, visit], new double[1]));
        Assert.Throws<ArgumentNullException>(() => scorer.Mean(null!));
    }

    [Fact]
    public void The_members_are_checked_before_any_record_is_scored()
    {
        Predictor predictor = Glm.FromFormula("y ~ dose + Ward", Csv("y,dose,Ward|0,1,1|1,2,3|0,3,3|1,4,1|1,1,2|0,4,2"), Family.Logit).TryFit().ToPredictor();

        Refused(() => predictor.For<Visit>(), "Visit has no public property or field \"dose\"", "Dose");
        Refused(() => predictor.For<Texts>(), "Texts.Ward is a String", "numbers");
    }

    [Fact]
    public void A_mean_that_aliasing_leaves_open_is_NaN_with_a_warning()
    {
        Table table = Csv("y,Dose,Age|0,1,2|1,2,4|0,3,6|1,4,8");
        Scorer<Visit> scorer = Glm.FromFormula("y ~ Dose + Age", table, Family.Logit).Fit().ToPredictor().For<Visit>();

        Assert.Equal(0.5, scorer.Mean(Visits[0] with { Dose = 2.5, Age = 5 }), 1e-7);
        Assert.Equal(double.NaN, scorer.Mean(Visits[0] with { Dose = 2.5, Age = 6 }));
        Assert.Equal("not-estimable", scorer.Predict(Visits[0] with { Dose = 2.5, Age = 6 }).Warning?.Code);
    }

    [Fact]
    public void Fields_of_a_struct_and_members_that_only_a_table_can_read_are_scored()
    {
        Dated[] rows = [.. Visits.Select(visit => new Dated { Ill = visit.Ill, Dose = visit.Dose, Date = new(2024, 1, visit.Grade) })];

        Assert.All(["Ill ~ Dose", "Ill ~ Dose + factor(Date)"], formula =>
        {
            Predictor predictor = Glm.FromFormula(formula, rows, Family.Logit).Fit().ToPredictor();
            Assert.Equal(predictor.Predict(Table.FromRows(rows)).First().Mean, predictor.For<Dated>().Mean(rows[0]), 1e-14);
        });
    }

    [Fact]
    public void Many_threads_get_what_one_gets()
    {
        Scorer<Visit> scorer = For("Ward * log(Dose) + Day");
        Prediction[] expected = [.. Visits.Select(visit => scorer.Predict(visit))];

        Parallel.For(0, 64, _ => Assert.Equal(expected, Visits.Select(visit => scorer.Predict(visit))));
    }

    private static Scorer<Visit> For(string terms) => Glm.FromFormula($"Ill ~ {terms}", Visits, Family.Logit).Fit().ToPredictor().For<Visit>();

    private static void AgreesOnLevels(Predictor predictor)
    {
        Scorer<Visit> scorer = predictor.For<Visit>();
        double[] found = new double[predictor.Levels.Length];
        foreach ((Visit visit, Prediction expected) in Visits.Zip(predictor.Predict(Table.FromRows(Visits))))
        {
            scorer.Probabilities(visit, found);
            Assert.All(predictor.Levels.Zip(found), level => Assert.Equal(expected.Probabilities?[level.First] ?? double.NaN, level.Second, 1e-12));
            Assert.Equal(expected.Probabilities is null ? null : found, scorer.Predict(visit).Probabilities?.Values);
        }

        AllocatesNothing(() => scorer.Probabilities(Visits[0], found));
        Refused(() => scorer.Probabilities(Visits[0] with { Ward = "x" }, found), "level");
        Assert.Throws<InvalidOperationException>(() => scorer.Mean(Visits[0]));
    }

    /// <summary>The first time fills the pools, and a collection that another test causes may empty them.</summary>
    private static void AllocatesNothing(Action work) => Assert.Contains(0, Enumerable.Range(0, 5).Select(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }));

    private static void Agrees(Predictor predictor)
    {
        Prediction[] expected = [.. predictor.Predict(Table.FromRows(Visits))], found = new Prediction[Visits.Length];
        double[] means = new double[Visits.Length];
        Scorer<Visit> scorer = predictor.For<Visit>();

        AllocatesNothing(() => scorer.Mean(Visits, means));
        AllocatesNothing(() => scorer.Predict(Visits, found));

        Assert.Contains(expected, row => double.IsFinite(row.Lower));
        Assert.Equal(found.Select(row => row.Mean), means);
        Assert.All(expected.Zip(found), pair =>
        {
            (Prediction a, Prediction b) = pair;
            Assert.Equal(a.Warning, b.Warning);
            Assert.All([(a.Mean, b.Mean), (a.Lower, b.Lower), (a.Upper, b.Upper)], ends => Assert.Equal(ends.Item1, ends.Item2, 1e-12));
        });
    }

    private struct Dated
    {
        public bool Ill;
        public double Dose;
        public DateOnly Date;
    }

    private sealed record Texts(double dose, string Ward);

    private sealed record Visit(
        bool Ill, int Grade, double Dose, int? Age, float Weight, decimal Fee, long Id, bool Smokes, string? Ward, string Town, DayOfWeek Day, char Sex,
        FSharpOption<double>? Ldl, FSharpValueOption<int> Sbp)
    {
        public static Visit Make(int seed)
        {
            var random = new Random(HashOf(seed));
            double dose = 0.5 + (3 * random.NextDouble());
            return new(
                random.NextDouble() < dose / 4, random.Next(1, 4), dose, seed % 50 == 7 ? null : random.Next(20, 80), random.Next(1, 9) / 10f,
                random.Next(1, 4) * 1.1m, random.Next(100), random.Next(2) == 0, new[] { "east", "north", "São Paulo" }[random.Next(3)], $"t{random.Next(12)}",
                (DayOfWeek)random.Next(7), "FM"[random.Next(2)], seed % 50 == 9 ? null : FSharpOption<double>.Some(random.NextDouble()), random.Next(90, 160));
        }

        // Random's first numbers are nearly linear in a small seed.
        private static int HashOf(int seed) => (int)(((ulong)seed * (ulong)seed * 0x9E3779B97F4A7C15) >> 33);
    }
}
