// RGB to luma to gamma: two generated modules, joined by wires alone.
module luma_gamma (
  input  wire        clk_i,
  input  wire        rst_ni,
  input  wire        s_axis_tvalid,
  output wire        s_axis_tready,
  input  wire [23:0] s_axis_tdata,  // red in the lowest byte, then green and blue
  input  wire        s_axis_tlast,  // the end of a row
  input  wire        s_axis_tuser,  // the start of a frame
  output wire        m_axis_tvalid,
  input  wire        m_axis_tready,
  output wire [7:0]  m_axis_tdata,
  output wire        m_axis_tlast,
  output wire        m_axis_tuser
);
  wire valid, ready, last, user;
  wire [7:0] data;

  Video_Steps_LumaSmurf luma (
    .clk_i(clk_i), .rst_ni(rst_ni),
    .s_axis_tvalid(s_axis_tvalid), .s_axis_tready(s_axis_tready),
    .s_axis_tdata(s_axis_tdata), .s_axis_tlast(s_axis_tlast), .s_axis_tuser(s_axis_tuser),
    .m_axis_tvalid(valid), .m_axis_tready(ready), .m_axis_tdata(data), .m_axis_tlast(last), .m_axis_tuser(user)
  );

  Video_Steps_GammaSmurf gamma (
    .clk_i(clk_i), .rst_ni(rst_ni),
    .s_axis_tvalid(valid), .s_axis_tready(ready), .s_axis_tdata(data), .s_axis_tlast(last), .s_axis_tuser(user),
    .m_axis_tvalid(m_axis_tvalid), .m_axis_tready(m_axis_tready),
    .m_axis_tdata(m_axis_tdata), .m_axis_tlast(m_axis_tlast), .m_axis_tuser(m_axis_tuser)
  );
endmodule
