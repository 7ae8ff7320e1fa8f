using System.Globalization;
using static Quickstart.Maths;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

Console.WriteLine($"{"Function",-24}{"Exact",9}{"Circuit",9}{"Error",9}{"MeanError",11}");
Print("tanh(0.8)", Tanh(0.8), TanhSmurf.Evaluate(0.8), TanhSmurf.MeanError);
Print("swish(1.5)", Swish(1.5), SwishSmurf.Evaluate(1.5), SwishSmurf.MeanError);
Print("distance(0.3, 0.4)", Distance(0.3, 0.4), DistanceSmurf.Evaluate(0.3, 0.4), DistanceSmurf.MeanError);
Print("sin(0.6) cas(0.2)", Hartley(0.6, 0.2), HartleySmurf.Evaluate(0.6, 0.2), HartleySmurf.MeanError);
Print("softmax(0.9, 0.1)", Softmax2(0.9, 0.1), Softmax2Smurf.Evaluate(0.9, 0.1), Softmax2Smurf.MeanError);
Print("softmax(1, 0, 0.5)", Softmax3(1, 0, 0.5).X, Softmax3Smurf.Evaluate(1, 0, 0.5).X, Softmax3Smurf.MeanError);

var random = new Random(1);
double[] xs = new double[1_000_000], ys = new double[xs.Length], distances = new double[xs.Length];
for (int i = 0; i < xs.Length; i++)
{
    xs[i] = random.NextDouble();
    ys[i] = random.NextDouble();
}

DistanceSmurf.Evaluate(xs, ys, distances);
double[] errors = [.. distances.Select((distance, i) => Math.Abs(distance - Distance(xs[i], ys[i])))];
Console.WriteLine($"""

    Distance on {xs.Length:N0} fresh inputs, as one batch:
      mean error    {errors.Average():F4}, stated as {DistanceSmurf.MeanError:F4}
      largest error {errors.Max():F4}, stated as {DistanceSmurf.MaxError:F4}
    The same circuit is in DistanceSmurf.Verilog, as module {DistanceSmurf.VerilogModule}.
    """);

static void Print(string call, double exact, double circuit, double meanError) =>
    Console.WriteLine($"{call,-24}{exact,9:F4}{circuit,9:F4}{Math.Abs(circuit - exact),9:F4}{meanError,11:F4}");
