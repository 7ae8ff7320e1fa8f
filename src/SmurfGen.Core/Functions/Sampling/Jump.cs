using SmurfGen.Core.Numerics;

namespace SmurfGen.Core.Functions.Sampling;

/// <summary>A place where a function changes at once by far more than it does on either side.</summary>
/// <param name="Point">Where, as shares of the domains.</param>
/// <param name="Size">By how much.</param>
internal sealed record Jump(double[] Point, double Size)
{
    // Lines through random points are scanned in so many steps, and the largest step of each is then bisected.
    private const int Lines = 16;
    private const int Steps = 64;
    private const int Halvings = 30;

    // A steep slope has steps nearly as large beside it. Those beside a jump are at most this share of it.
    private const double MostBeside = 0.125;

    /// <summary>The largest that is found along each input from some point, and from random ones.</summary>
    /// <param name="sampler">The function.</param>
    /// <param name="output">The result.</param>
    /// <param name="start">The point, as shares of the domains.</param>
    public static Jump? Largest(Sampler sampler, int output, double[] start)
    {
        var random = new SeededRandom(8);
        return Arrays.Of(sampler.Inputs > 1 ? Lines : 0, _ => start.Select(_ => random.NextShare()).ToArray())
            .Prepend(start)
            .SelectMany(
                point => Enumerable.Range(0, point.Length).Select(input => Along(sampler, output, [.. point], input)))
            .OfType<Jump>().OrderByDescending(jump => jump.Size).FirstOrDefault();
    }

    private static Jump? Along(Sampler sampler, int output, double[] point, int input)
    {
        point = [.. sampler.Ports.Zip(point, (port, share) => port.Snap(share))];
        double low = Arrays.Of(Steps, step => (double)step / Steps)
            .OrderByDescending(share => Rise(share, share + (1.0 / Steps))).First();
        double high = Snap(low + (1.0 / Steps));
        low = Snap(low);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = Snap((low + high) / 2);
            if (middle <= low || middle >= high)
            {
                break;
            }

            (low, high) = Rise(low, middle) > Rise(middle, high) ? (low, middle) : (middle, high);
        }

        // A function may take a value of its own on the very edge, so the jump may be two steps wide.
        double width = high - low;
        double size = Rise(low - width, high + width);
        double beside = Math.Max(Rise(low - (2 * width), low - width), Rise(high + width, high + (2 * width)));
        point[input] = high;
        return beside < MostBeside * size ? new Jump(point, size) : null;

        double Snap(double share) => sampler.Ports[input].Snap(Interval.Unit.Clamp(share));

        double Rise(double from, double to) => Math.Abs(At(to) - At(from));

        double At(double share)
        {
            point[input] = Snap(share);
            return sampler.Sample(point)[output];
        }
    }
}
