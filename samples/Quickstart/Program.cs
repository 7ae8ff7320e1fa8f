using System.Globalization;
using static Quickstart.Maths;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

Console.WriteLine($"{"Function",-26}{"Exact",9}{"Circuit",9}{"Error",9}{"MeanError",11}{"MaxError",10}");
Print("tanh(0.8)", Tanh(0.8), TanhSmurf.Evaluate(0.8), TanhSmurf.MeanError, TanhSmurf.MaxError);
Print("swish(1.5)", Swish(1.5), SwishSmurf.Evaluate(1.5), SwishSmurf.MeanError, SwishSmurf.MaxError);
Print(
    "distance(0.3, 0.4)",
    Distance(0.3, 0.4),
    DistanceSmurf.Evaluate(0.3, 0.4),
    DistanceSmurf.MeanError,
    DistanceSmurf.MaxError);
Print(
    "sin(0.6) cas(0.2)",
    Hartley(0.6, 0.2),
    HartleySmurf.Evaluate(0.6, 0.2),
    HartleySmurf.MeanError,
    HartleySmurf.MaxError);
Print(
    "softmax(0.9, 0.1)",
    Softmax2(0.9, 0.1),
    Softmax2Smurf.Evaluate(0.9, 0.1),
    Softmax2Smurf.MeanError,
    Softmax2Smurf.MaxError);
Print(
    "softmax(0.9, 0.1, 0.5)",
    Softmax3(0.9, 0.1, 0.5).X,
    Softmax3Smurf.Evaluate(0.9, 0.1, 0.5).X,
    Softmax3Smurf.MeanError,
    Softmax3Smurf.MaxError);

var random = new Random(1);
double[] xs = new double[1_000_000], ys = new double[xs.Length], distances = new double[xs.Length];
for (int i = 0; i < xs.Length; i++)
{
    (xs[i], ys[i]) = (random.NextDouble(), random.NextDouble());
}

DistanceSmurf.Evaluate(xs, ys, distances);
double[] errors = [.. distances.Select((distance, i) => Math.Abs(distance - Distance(xs[i], ys[i])))];
Console.WriteLine(
    $"\nDistance on {xs.Length:N0} fresh inputs, as one batch: mean error {errors.Average():F4}, largest {errors.Max():F4}.");
Console.WriteLine($"The same circuit is in DistanceSmurf.Verilog, as module {DistanceSmurf.VerilogModule}.");

static void Print(string call, double exact, double circuit, double meanError, double maxError) =>
    Console.WriteLine(
        $"{call,-26}{exact,9:F4}{circuit,9:F4}{Math.Abs(circuit - exact),9:F4}{meanError,11:F4}{maxError,10:F4}");
