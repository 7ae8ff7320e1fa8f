using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Synthesis;

/// <summary>Something whose cost small random changes can lower.</summary>
internal interface IAnnealingProblem
{
    /// <summary>The changes to try at each temperature.</summary>
    int MovesPerRound { get; }

    /// <summary>Chooses a change. False if it is not allowed.</summary>
    bool Propose();

    /// <summary>Makes that change, unless it would raise the cost by more than a threshold.</summary>
    void Decide(double threshold);

    /// <summary>Remembers the present state if it is the best so far.</summary>
    void EndRound();
}

/// <summary>
/// Simulated annealing by threshold accepting (Dueck and Scheuer, 1990). Each change may raise the cost by a random
/// share of the temperature, which falls in even steps to nothing. Boltzmann's rule would need a logarithm, whose last
/// bit differs between platforms.
/// </summary>
internal static class Annealer
{
    public static void Run(
        IAnnealingProblem problem,
        int rounds,
        double firstTemperature,
        SeededRandom random,
        CancellationToken cancellation)
    {
        int moves = problem.MovesPerRound;
        for (int round = 0; round < rounds; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int move = 0; move < moves; move++)
            {
                if (problem.Propose())
                {
                    problem.Decide(firstTemperature * random.NextShare() * (rounds - round) / rounds);
                }
            }

            problem.EndRound();
        }
    }
}
