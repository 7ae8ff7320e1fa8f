using System.Runtime.CompilerServices;

namespace SmurfGen.Core.Numerics;

/// <summary>
/// Minimises ½ xᵀHx − cᵀx subject to 0 ≤ x ≤ upper by the primal active-set method, which ends at the true optimum
/// however badly H is conditioned. H must be positive definite.
/// </summary>
public sealed class BoxQuadratic(int size)
{
    private readonly SubsetCholesky free = new(size);
    private readonly double[] descent = new double[size];
    private readonly double[] step = new double[size];

    /// <summary>Moves <paramref name="x"/> from any start to the optimum. A start near it makes this quick.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(double[][] h, double[] c, double upper, double[] x, CancellationToken cancellation)
    {
        double largestDiagonal = 0;
        free.Clear();
        for (int i = 0; i < size; i++)
        {
            largestDiagonal = Math.Max(largestDiagonal, h[i][i]);
            x[i] = Math.Min(Math.Max(x[i], 0), upper);
            if (x[i] > 0 && x[i] < upper)
            {
                cancellation.ThrowIfCancellationRequested();
                free.Add(h, i);
            }
        }

        double tolerance = 1e-13 * largestDiagonal * upper;
        UpdateDescent(h, c, x);

        // The bound on rounds only guards against rounding errors that would cycle at the optimum.
        for (int round = 0; round < 10 * size; round++)
        {
            do
            {
                cancellation.ThrowIfCancellationRequested();
            }
            while (!StepToFreeOptimum(upper, x));

            UpdateDescent(h, c, x);
            int release = -1;
            double strongest = tolerance;
            for (int i = 0; i < size; i++)
            {
                double pull = x[i] <= 0 ? descent[i] : x[i] >= upper ? -descent[i] : 0;
                if (pull > strongest && !free.Contains(i))
                {
                    release = i;
                    strongest = pull;
                }
            }

            if (release < 0)
            {
                return;
            }

            free.Add(h, release);
        }
    }

    /// <summary>
    /// Rounds the last solution one variable at a time, letting those not yet rounded make up for the error so far
    /// (Babai's nearest plane). With few levels this is far closer than rounding each on its own.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Round(double[] x, int upper, int[] rounded)
    {
        for (int i = 0; i < size; i++)
        {
            rounded[i] = (int)Math.Round(x[i]);
            step[i] = 0;
        }

        for (int place = free.Count - 1; place >= 0; place--)
        {
            int i = free[place];
            double[] row = free.Row(place);
            rounded[i] = (int)Math.Round(Math.Min(Math.Max(x[i] - (step[place] / row[place]), 0), upper));
            double error = rounded[i] - x[i];
            for (int earlier = 0; earlier < place; earlier++)
            {
                step[earlier] += row[earlier] * error;
            }
        }
    }

    /// <summary>Takes the Newton step on the free variables, or as much of it as the first bound allows.</summary>
    [MethodImpl(Hot.Loop)]
    private bool StepToFreeOptimum(double upper, double[] x)
    {
        for (int place = 0; place < free.Count; place++)
        {
            step[place] = descent[free[place]];
        }

        free.Solve(step);
        double share = 1;
        int blocked = -1;
        for (int place = 0; place < free.Count; place++)
        {
            double room = step[place] < 0 ? -x[free[place]] : upper - x[free[place]];
            if (Math.Abs(room) < share * Math.Abs(step[place]))
            {
                blocked = place;
                share = room / step[place];
            }
        }

        for (int place = 0; place < free.Count; place++)
        {
            int i = free[place];
            x[i] = Math.Min(Math.Max(x[i] + (share * step[place]), 0), upper);
            descent[i] *= 1 - share;
        }

        if (blocked >= 0)
        {
            x[free[blocked]] = step[blocked] < 0 ? 0 : upper;
            free.RemoveAt(blocked);
        }

        return blocked < 0;
    }

    private void UpdateDescent(double[][] h, double[] c, double[] x)
    {
        for (int i = 0; i < size; i++)
        {
            descent[i] = c[i] - SubsetCholesky.Dot(h[i], x, size);
        }
    }
}
