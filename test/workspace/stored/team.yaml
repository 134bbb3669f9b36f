rules:
  inherited: { forbid: //secret }
  dropped: { forbid: //p }
