using LeNet.Inference;

namespace LeNet.Tests;

public class ReportTests
{
    [Fact]
    public void ARowCountsItsErrorsAndItsDisagreementsWithTheFirst()
    {
        byte[] labels = [1, 2, 3, 4];
        using var output = new StringWriter();
        Score[] scores = [new(Arithmetic.Float, [1, 2, 3, 0], labels), new(Arithmetic.Smurf, [0, 0, 3, 4], labels)];
        Report.BesidePaper(scores, validation: false, output);
        Assert.Matches(@"Floating point +1 +0 +75.00% +99.67% +.24.67", output.ToString());
        Assert.Matches(@"CNN/SMURF +2 +3 +50.00% +98.42% +.48.42", output.ToString());
    }
}
