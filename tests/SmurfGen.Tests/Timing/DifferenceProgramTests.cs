using SmurfGen.Core.Numerics;

namespace SmurfGen.Tests.Timing;

public class DifferenceProgramTests
{
    private const int Variables = 5;
    private const int Most = 3;

    public static TheoryData<int> Seeds => RandomExample.Seeds(60);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ItFindsTheLeastCostOfAllAssignments(int seed)
    {
        var random = new Random(seed);
        int[] hidden = [0, .. Arrays.Of(Variables, _ => random.Next(Most + 1))];
        List<(int Variable, int AtLeast, int Gap)> constraints =
        [
            .. Arrays.Of(Variables, index => (0, index + 1, -Most)),
            .. Arrays.Of(7, _ => Pair())
                .Select(pair => (pair.A, pair.B, hidden[pair.A] - hidden[pair.B] - random.Next(3))),
        ];
        (int Later, int Earlier, int Price)[] charges =
            [.. Arrays.Of(6, _ => Pair()).Select(pair => (pair.A, pair.B, random.Next(9)))];
        var program = new DifferenceProgram();
        Arrays.Of(Variables, _ => program.AddVariable());
        constraints.ForEach(one => program.Require(one.Variable, one.AtLeast, one.Gap));
        Array.ForEach(charges, one => program.Charge(one.Later, one.Earlier, one.Price));

        int[] best = Enumerable.Range(0, 1 << (2 * Variables))
            .Select(int[] (all) => [0, .. Arrays.Of(Variables, index => (all >> (2 * index)) & Most)])
            .Where(values => constraints.All(one => values[one.Variable] >= values[one.AtLeast] + one.Gap))
            .MinBy(
                values => (charges.Sum(one => one.Price * (values[one.Later] - values[one.Earlier])), values.Sum()))!;
        Assert.Equal(best, program.Solve());

        (int A, int B) Pair() => (random.Next(Variables + 1), random.Next(Variables + 1));
    }
}
