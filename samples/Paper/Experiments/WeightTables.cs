namespace Paper.Experiments;

/// <summary>Tables I and II: the printed weights beside the optimum of the paper's own quadratic program.</summary>
internal static class WeightTables
{
    private const int States = 4;

    private static readonly double[] TableI =
    [
        0, 0.6083, 0.0474, 0.6911,
        0.6083, 0.3749, 0.4527, 0.8372,
        0.0474, 0.4527, 0.0159, 0.5946,
        0.6911, 0.8372, 0.5946, 0.9846,
    ];

    private static readonly double[] TableII =
    [
        0, 0.4002, 0.4002, 0.3379,
        0.3379, 0.4334, 0.4334, 0.6600,
        0, 0.5407, 0.5407, 0.4564,
        0.4564, 0.5854, 0.5854, 0.8916,
    ];

    public static void Run(int points)
    {
        Machine distance = Machines.Distance;
        Machine hartley = Machines.Hartley;
        double[] ours = [.. Maths.DistanceSmurf.Weights];
        Notebook.Heading("Table I: the weights of sqrt(x² + y²)");
        Print(TableI, ours);
        Notebook.Note($"""
            The paper does not say that its table is for the function divided by √2. Read so, its mean error is
            {Error(distance, TableI, Math.Sqrt(2), points):F4} of the range and ours is
            {distance.SteadyStateError(points):F4}; read unscaled, it is {Error(distance, TableI, 1, points):F4}. No
            weight differs from ours by more than {TableI.Zip(ours, (a, b) => Math.Abs(a - b)).Max():F4}: the program
            is ill-conditioned, so the middle weights can move without changing the function much.
            """);

        Notebook.Heading("Table II: the weights of sin x · cas y");
        Print(TableII, [.. Maths.HartleySmurf.Weights]);
        Notebook.Note($"""
            The printed table does not fit this function. Its mean error is {Error(hartley, TableII, 1, points):F3} of
            the range unscaled, {Error(hartley, TableII, hartley.Width, points):F3} divided by the maximum, and
            {Error(hartley, TableII, Math.Sqrt(2), points):F3} divided by √2. The function is 0 wherever x is, so the
            first column should be near 0. Ours is for the function divided by its maximum, {hartley.Width:F4}, and has
            {hartley.SteadyStateError(points):F4}.
            """);
    }

    /// <summary>The steady-state error of weights for which a stream of all ones stands for the scale.</summary>
    private static double Error(Machine machine, double[] weights, double scale, int points) =>
        machine.Error(points, (point, _) => scale * weights.Select((weight, codeword) => weight
            * SteadyStates.Probability(codeword % States, States, point[0])
            * SteadyStates.Probability(codeword / States, States, point[1])).Sum());

    private static void Print(double[] paper, double[] ours) => Notebook.Table(
    [
        ["State of y", "Paper, by state of x", "", "Ours, by state of x"],
        .. paper.Chunk(States).Zip(ours.Chunk(States))
            .Select((rows, state) => (string[])[$"{state}", Row(rows.First), " ", Row(rows.Second)]),
    ]);

    private static string Row(double[] weights) => string.Join(" ", weights.Select(weight => $"{weight:F4}"));
}
